package game

// MaxMoves is the length at which a game is stopped.
const MaxMoves = 2000

const (
	// A page of moves ends at pageMoves, or at pageBytes once it has pageAtLeast.
	pageMoves   = 200
	pageBytes   = 128 << 10
	pageAtLeast = 16

	// maxLazyReach bounds the states of one silent search in a game that is not solved.
	maxLazyReach = 2000
	// smallPreorder is the number of classes up to which it is cheap to ask a simulation about any pair.
	smallPreorder = 256
	// maxCachedSteps and maxSharedBounds bound what is remembered.
	maxCachedSteps  = 1 << 20
	maxSharedBounds = 1 << 19
)

// effort bounds the searches for one move. It counts positions and not time, so
// that the computer plays equally well on any machine.
type effort struct {
	rounds    int // for the fewest rounds in a solved game
	lookahead int // the same in a game that is not solved
	race      int // for a win by repetition
}

func usualEffort() effort { return effort{rounds: 1_000_000, lookahead: 100_000, race: 10_000} }

// lastResort is how many times the usual effort goes into a win that is at stake.
const lastResort = 20
