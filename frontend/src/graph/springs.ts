import cytoscape, { type Core, type LayoutOptions } from "cytoscape";
import fcose from "cytoscape-fcose";

cytoscape.use(fcose);

/** Beyond this many states, new ones stay where they were put, since moving all would make each step slow. */
const mostNudged = 150;

/** Lays the states out by simulating springs. Unless it starts afresh, it only nudges those that have a place. */
export function layOutWithSprings(cy: Core, afresh: boolean): void {
  const size = cy.nodes().length;
  const large = size > mostNudged;
  cy.edges(".routed").removeClass("routed");
  if (large && !afresh) return;

  // The more tangled a graph, the more room its states need.
  const density = Math.max(1, cy.edges().length / size);
  const pinned = cy.nodes(".pinned").map((node) => ({ nodeId: node.id(), position: { ...node.position() } }));
  const options = {
    name: "fcose",
    quality: afresh ? "default" : "proof",
    randomize: afresh,
    animate: false,
    fit: false,
    // Long springs are slow to simulate, so a large graph gets short ones and is stretched afterwards.
    idealEdgeLength: large ? 60 : Math.min(60 + 5 * density ** 2, 320),
    spacingFactor: large ? Math.min(1 + density / 2, 3) : undefined,
    uniformNodeDimensions: large,
    initialEnergyOnIncremental: large ? 0.1 : 0.3,
    nodeRepulsion: 12_000,
    numIter: 1000,
    fixedNodeConstraint: pinned.length > 0 ? pinned : undefined,
  };
  repeatably(() => cy.layout(options as LayoutOptions).run());
}

/** The layout draws on Math.random and takes no seed, yet a model should look the same each time. */
function repeatably(run: () => void): void {
  const random = Math.random;
  let seed = 1;
  Math.random = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  try {
    run();
  } finally {
    Math.random = random;
  }
}
