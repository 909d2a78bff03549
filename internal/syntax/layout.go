package syntax

import "sort"

// spacing is how the formatter sets a token among its neighbours.
type spacing uint8

const (
	tight    spacing = iota // names, brackets, the dot of a prefix
	leading                 // a blank before it
	trailing                // a blank after it
	spaced                  // blanks around it
	infix                   // spaced, and hangs to the left at the start of a line
	defining                // spaced, and the lines below align with it
	verbatim                // text that is not parsed here
	// The rest are marks, and no tokens of the text.
	statementStart
	semicolon
	joined // the token is part of the one before
)

// piece is a token as the formatter needs it.
type piece struct {
	start, end int
	spacing    spacing
}

func (p *parser) mark(s spacing) {
	if p.formatting {
		p.pieces = append(p.pieces, piece{p.offset, p.offset, s})
	}
}

// joinPieces records that the tokens in the span turned out to be one name.
func (p *parser) joinPieces(name Span) {
	i := sort.Search(len(p.pieces), func(i int) bool { return p.pieces[i].start > int(name.Start) })
	for ; i < len(p.pieces) && p.pieces[i].start < int(name.End); i++ {
		p.pieces[i].spacing = joined
	}
}
