/** The same traces, but Early chooses before the coin is in. Late simulates Early, and not the other way. */
export const machines = `Late = coin.Choice;
Choice = tea.0 + coffee.0;
Early = coin.Tea + coin.Coffee;
Tea = tea.0;
Coffee = coffee.0;
assert Late == Early by trace;
assert Late == Early by bisim;
assert Late <= Early by sim;
assert Early |= [coin]<tea>tt;
`;

/** Has no end of states. */
export const counter = `Counter = up.(Counter | down.0);
Other = up.(Other | down.0 | tau.0);
`;
