package lts

import "slices"

// actionTable numbers actions in the order of their first use, after the silent one.
type actionTable struct {
	list   []string
	labels map[string]Label
}

func newActionTable(silent string) actionTable {
	return actionTable{list: []string{silent}, labels: map[string]Label{silent: Tau}}
}

func (t *actionTable) label(action string) Label {
	if t.labels == nil {
		*t = newActionTable(TauName)
	}
	label, known := t.labels[action]
	if !known {
		label = Label(len(t.list))
		t.labels[action] = label
		t.list = append(t.list, action)
	}
	return label
}

func (t *actionTable) texts() []string {
	if t.list == nil {
		return []string{TauName}
	}
	return slices.Clip(t.list)
}

// Hide returns the system in which the chosen actions are silent.
func (l *LTS) Hide(hidden func(action string) bool) *LTS {
	return l.rename(l.Actions[Tau], func(action string) string {
		if hidden(action) {
			return l.Actions[Tau]
		}
		return action
	})
}

// Silence returns the system in which the given action is the only silent one.
// What was silent becomes visible, and both keep their texts.
func (l *LTS) Silence(action string) *LTS {
	return l.rename(action, func(action string) string { return action })
}

func (l *LTS) rename(silent string, newText func(string) string) *LTS {
	table := newActionTable(silent)
	newLabel := make([]Label, len(l.Actions))
	moved := false
	for old, action := range l.Actions {
		newLabel[old] = table.label(newText(action))
		moved = moved || newLabel[old] != Label(old)
	}
	renamed := *l
	renamed.Actions = table.texts()
	if moved {
		renamed.Labels = make([]Label, len(l.Labels))
		for i, old := range l.Labels {
			renamed.Labels[i] = newLabel[old]
		}
	}
	return &renamed
}
