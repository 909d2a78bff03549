package game

import "encoding/json"

// Role is one of the two players. The empty Role is nobody, and null in JSON.
type Role string

// The defender claims that the relation or the formula holds; the attacker doubts it.
const (
	Attacker Role = "attacker"
	Defender Role = "defender"
)

// Other returns the opponent.
func (r Role) Other() Role {
	switch r {
	case Attacker:
		return Defender
	case Defender:
		return Attacker
	}
	return ""
}

// MarshalJSON writes nobody as null.
func (r Role) MarshalJSON() ([]byte, error) {
	if r == "" {
		return []byte("null"), nil
	}
	return json.Marshal(string(r))
}

// Side is one of the two processes. The one process of a formula game is Left.
type Side string

// The sides.
const (
	Left  Side = "left"
	Right Side = "right"
)

// Kind says what is at stake in a game.
type Kind string

// The kinds of game.
const (
	BisimulationGame Kind = "bisimulation"
	SimulationGame   Kind = "simulation"
	FormulaGame      Kind = "formula"
)

// Info describes a game. It stays the same from the first move to the last.
type Info struct {
	Kind Kind `json:"kind"`
	// Relation is empty in a formula game.
	Relation string `json:"relation,omitempty"`
	Untimed  bool   `json:"untimed,omitempty"`
	// Title is, for example, "Weak bisimulation game".
	Title string `json:"title"`
	// Claim is what the defender claims, as a sentence.
	Claim string `json:"claim"`
	// Rules has a sentence for each rule.
	Rules []string `json:"rules"`
	// Left and Right are the processes as the user named them.
	Left  string `json:"left"`
	Right string `json:"right,omitempty"`
	// Formula is the whole formula, and Definitions are the equations it uses.
	Formula     string   `json:"formula,omitempty"`
	Definitions []string `json:"definitions,omitempty"`
	// Start is the position before the first move.
	Start Position `json:"start"`
}

// Position is what is on the board.
type Position struct {
	// Left and Right are the texts of the current states. A step that awaits
	// its answer has already been made.
	Left  string `json:"left"`
	Right string `json:"right,omitempty"`
	// Attack is the step that the round began with, until the round is over.
	Attack *Attack `json:"attack,omitempty"`
	// Formula is the current subformula of a formula game.
	Formula string `json:"formula,omitempty"`
}

// Attack is the attacker's step.
type Attack struct {
	Side   Side   `json:"side"`
	Source string `json:"source"`
	Action string `json:"action"`
	Target string `json:"target"`
}

// MoveKind says what a move does.
type MoveKind string

// The kinds of move.
const (
	// AttackMove is the attacker's single step on one side.
	AttackMove MoveKind = "attack"
	// AnswerMove is the defender's path on the other side.
	AnswerMove MoveKind = "answer"
	// ContinueMove ends a round of the branching game: the attacker goes on from
	// after the two steps. RewindMove goes on from just before them.
	ContinueMove MoveKind = "continue"
	RewindMove   MoveKind = "rewind"
	// StepMove follows a modality of a formula, and PickMove chooses an operand
	// of "and" or "or".
	StepMove MoveKind = "step"
	PickMove MoveKind = "pick"
	// ResignMove appears only in the history.
	ResignMove MoveKind = "resign"
)

// Step is one transition of a path.
type Step struct {
	Action string `json:"action"`
	Target string `json:"target"`
}

// Move is a legal move.
type Move struct {
	// ID is for Play.Move. It means something in this position only.
	ID   int      `json:"id"`
	Kind MoveKind `json:"kind"`
	// Side is the process that moves, and Target its state afterwards. For
	// "continue" and "rewind" they are those of the side that answered. Action
	// is empty for those two and for "pick".
	Side   Side   `json:"side"`
	Action string `json:"action"`
	Target string `json:"target"`
	// Path has every transition that the move makes, silent ones included. It is
	// empty for a move that stays where it is.
	Path []Step `json:"path"`
	// Formula is the subformula that a move of the formula game leads to.
	Formula string `json:"formula,omitempty"`
	// Text says the move in one line.
	Text string `json:"text"`
}

// Entry is a move that was made.
type Entry struct {
	Move
	By Role `json:"by"`
	// Round counts from 1. In a formula game each move is a round.
	Round int `json:"round"`
	// Position is the one after the move.
	Position Position `json:"position"`
}

// Ending says how a game ended.
type Ending string

// The endings.
const (
	// Stuck means that the loser had no move.
	Stuck Ending = "stuck"
	// Repeated means that a position came up again.
	Repeated Ending = "repeated"
	// Constant means that a formula game reached tt or ff.
	Constant Ending = "constant"
	Resigned Ending = "resigned"
	// Stopped means that a limit ended the game.
	Stopped Ending = "stopped"
)

// State is all that players and watchers are shown. It does not give away who can win.
type State struct {
	Game Info `json:"game"`
	// Ply is the length of History.
	Ply   int `json:"ply"`
	Round int `json:"round"`
	// Turn is nobody once the game is over.
	Turn Role `json:"turn"`
	// Prompt says whose turn it is and what they must do, or who has won.
	Prompt   string   `json:"prompt"`
	Position Position `json:"position"`
	// Moves lists legal moves, shortest first. MoreMoves counts those that a long
	// list leaves out; Play.Moves finds them.
	Moves     []Move  `json:"moves"`
	MoreMoves int     `json:"more_moves"`
	History   []Entry `json:"history"`
	Winner    Role    `json:"winner"`
	// Ending and Reason, a sentence, are empty until the game is over.
	Ending Ending `json:"ending,omitempty"`
	Reason string `json:"reason"`
	// Lookahead says that the game was too big to solve, so that the computer
	// only looks some moves ahead and can be wrong.
	Lookahead bool `json:"lookahead"`
	// Note is a sentence on any such limit.
	Note string `json:"note,omitempty"`
}

// Hint is the best move of the player whose turn it is.
type Hint struct {
	// Ply is that of the position that the hint is for.
	Ply  int  `json:"ply"`
	Move Move `json:"move"`
	// Winner is who wins from here with best play; nobody if that is not known.
	Winner Role `json:"winner"`
	// Rounds is how many rounds that takes at most, the current one included;
	// zero if it is not known.
	Rounds int `json:"rounds,omitempty"`
	// Optimal is false if the search was cut short, so that another move may win
	// sooner or lose later, or a repetition may yet save the loser.
	Optimal bool `json:"optimal"`
	// Text says all this in a sentence or two.
	Text string `json:"text"`
}

// Review says how a game should have gone.
type Review struct {
	// Favourite is who could force a win from the start; nobody if that is not known.
	Favourite Role `json:"favourite"`
	// Rounds is how soon, or zero if that is not known.
	Rounds int `json:"rounds,omitempty"`
	// Mistakes lists, in order, each move that threw a win away.
	Mistakes []Mistake `json:"mistakes"`
	// Summary says all this in a few sentences.
	Summary string `json:"summary"`
}

// Mistake is a move from a won position to a lost one.
type Mistake struct {
	// Ply is the index of the move in State.History.
	Ply    int    `json:"ply"`
	Round  int    `json:"round"`
	By     Role   `json:"by"`
	Played Move   `json:"played"`
	Better Move   `json:"better"`
	Text   string `json:"text"`
}

// RecordVersion is the version of Record's format, to be stored with a game.
const RecordVersion = 1

// Record is the stored form of a move. It holds texts only, so it stays valid
// however states and moves come to be numbered.
type Record struct {
	By     Role     `json:"by"`
	Kind   MoveKind `json:"kind"`
	Side   Side     `json:"side,omitempty"`
	Action string   `json:"action,omitempty"`
	// Via is the state before the last step of an answer in the branching game.
	Via    string `json:"via,omitempty"`
	Target string `json:"target,omitempty"`
	// Formula is the operand that was picked. Two may read the same, so Operand
	// says which it is in the formula's text, counting from 1.
	Formula string `json:"formula,omitempty"`
	Operand int    `json:"operand,omitempty"`
}
