package job

import (
	"cmp"
	"slices"

	"aligntool/internal/lang"
)

// SourceKind is how a value reached the logbook.
type SourceKind string

// The kinds of source.
const (
	SourceTyped      SourceKind = "typed"
	SourceInstrument SourceKind = "instrument"
	SourceImported   SourceKind = "imported"
	SourceSimulated  SourceKind = "simulated"
)

// Source is where a value came from. The zero Source is typed.
type Source struct {
	Kind       SourceKind  `json:"kind"`
	Instrument *Instrument `json:"instrument,omitempty"`
	Raw        string      `json:"raw,omitempty"`  // the frame
	File       string      `json:"file,omitempty"` // the sheet and its row
	// Device names the tablet on which the value was typed, so that its own corrections are told from another's.
	Device string `json:"device,omitempty"`
}

// SourceKinds lists how the values that stand reached the job, in order of first use. It is never nil.
func (j *Job) SourceKinds() []SourceKind {
	kinds := []SourceKind{}
	for _, record := range j.Log {
		if source := record.Source(); source != nil && record.Voided == nil && !slices.Contains(kinds, source.Kind) {
			kinds = append(kinds, source.Kind)
		}
	}
	return kinds
}

func (s *Source) complete() { s.Kind = cmp.Or(s.Kind, SourceTyped) }

// Label is the kind for people.
func (k SourceKind) Label() lang.Text {
	switch k {
	case SourceTyped:
		return lang.T("typed")
	case SourceInstrument:
		return lang.T("instrument")
	case SourceImported:
		return lang.T("imported")
	case SourceSimulated:
		return lang.T("SIMULATED")
	}
	return lang.Verbatim(string(k))
}

// Label is the kind with the instrument or the file.
func (s Source) Label() lang.Text {
	detail := s.File
	if s.Instrument != nil {
		detail = s.Instrument.Label()
	}
	if detail == "" {
		return s.Kind.Label()
	}
	return lang.F("%s: %s", s.Kind.Label(), detail)
}
