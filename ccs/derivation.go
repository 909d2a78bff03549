package ccs

// Derivation is a step with its proof.
type Derivation struct {
	Action string `json:"action"`
	// State is the text of the state that the step leads to, as Explore gives it.
	State string `json:"state"`
	Proof *Proof `json:"proof"`
}

// Proof is a tree of SOS rules that concludes "Source --Action--> Target".
type Proof struct {
	// Rule is Act, Sum, Par, Com, Res, Rel, Rec, Const, If, Seq, Exit, Delay or Wait.
	Rule   string `json:"rule"`
	Source string `json:"source"`
	Action string `json:"action"`
	Target string `json:"target"`
	// Condition is the rule's side condition, if it has one worth showing.
	Condition string   `json:"condition,omitempty"`
	Premises  []*Proof `json:"premises,omitempty"`
}

// Text draws the proof as an indented tree, the conclusion first.
func (p *Proof) Text() string { return "" }

// LaTeX returns the proof as a prooftree environment of the bussproofs package.
func (p *Proof) LaTeX() string { return "" }
