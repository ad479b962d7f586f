package job

import (
	"cmp"
	"slices"
	"strings"

	"aligntool/internal/gauge"
	"aligntool/internal/lang"
)

// SourceKind is how a value reached the logbook.
type SourceKind string

// The kinds of source.
const (
	Typed        SourceKind = "typed"
	ByInstrument SourceKind = "instrument"
	Imported     SourceKind = "imported"
	Simulated    SourceKind = "simulated"
)

// Source is where a value came from. The zero Source is typed.
type Source struct {
	Kind       SourceKind    `json:"kind"`
	Instrument *gauge.Record `json:"instrument,omitempty"`
	Raw        string        `json:"raw,omitempty"`  // the frame
	File       string        `json:"file,omitempty"` // the sheet and its row
}

// FromInstrument is the source of a value that an instrument sent in the frame raw.
func FromInstrument(instrument gauge.Instrument, raw string) Source {
	source := Source{Kind: ByInstrument, Instrument: new(instrument.Record()), Raw: raw}
	if instrument.Simulated {
		source.Kind = Simulated
	}
	return source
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

func (s *Source) complete() { s.Kind = cmp.Or(s.Kind, Typed) }

// Label is the kind for people.
func (k SourceKind) Label() lang.Text {
	switch k {
	case Typed:
		return lang.T("typed")
	case ByInstrument:
		return lang.T("instrument")
	case Imported:
		return lang.T("imported")
	case Simulated:
		return lang.T("SIMULATED")
	}
	return lang.Verbatim(string(k))
}

// Label is the kind with the instrument or the file.
func (s Source) Label() lang.Text {
	detail := s.File
	if s.Instrument != nil {
		detail = instrumentName(*s.Instrument)
	}
	if detail == "" {
		return s.Kind.Label()
	}
	return lang.F("%s: %s", s.Kind.Label(), detail)
}

func instrumentName(i gauge.Record) string {
	return strings.TrimSpace(cmp.Or(i.Name, i.Protocol) + " " + i.Serial)
}
