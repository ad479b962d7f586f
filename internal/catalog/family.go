package catalog

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

const sizeMark = "{size}"

// family is a [[family]] table of a catalogue file.
type family struct {
	Name            string    `toml:"name"`
	Like            string    `toml:"like"` // an earlier family that supplies whatever is left out
	Maker           string    `toml:"maker"`
	Title           lang.Text `toml:"title"`
	Designation     string    `toml:"designation"`
	Aliases         []string  `toml:"aliases"`
	Notation        notation  `toml:"notation"`
	Procedure       string    `toml:"procedure"`
	FlexPlanes      int       `toml:"flex_planes"`
	AnySpacerLength bool      `toml:"any_spacer_length"`
	RigidSpacer     bool      `toml:"rigid_spacer"`     // bolted rigidly to one hub
	SlowerWithSize  bool      `toml:"slower_with_size"` // no size turns faster than a smaller one
	Source          string    `toml:"source"`
	FiguresNote     lang.Text `toml:"figures_note"`
	TorqueNote      lang.Text `toml:"torque_note"`
	Sizes           []*size   `toml:"sizes"`
	rules
}

// size is one row of a family.
type size struct {
	Size string `toml:"size"`
	Figures
	rules

	family *family
	keys   []string // of the designation and its aliases
	// datasheet is set if the size was typed from one.
	datasheet *Datasheet
}

func (s *size) name() string { return strings.ReplaceAll(s.family.Designation, sizeMark, s.Size) }

// rule is the size's limit on one check, completed from its family's.
func (s *size) rule(id CheckID) *rule { return (*s.slot(id)).over(*s.family.slot(id)) }

func (f *family) size(name string) *size {
	if at := slices.IndexFunc(f.Sizes, func(s *size) bool { return s.Size == name }); at >= 0 {
		return f.Sizes[at]
	}
	return nil
}

// inherit fills what f and its sizes leave open from base. With no sizes, f has all of base's.
func (f *family) inherit(base *family) {
	f.Maker = cmp.Or(f.Maker, base.Maker)
	f.Title = lang.First(f.Title, base.Title)
	f.Notation = cmp.Or(f.Notation, base.Notation)
	f.Procedure = cmp.Or(f.Procedure, base.Procedure)
	f.FlexPlanes = cmp.Or(f.FlexPlanes, base.FlexPlanes)
	f.Source = cmp.Or(f.Source, base.Source)
	f.FiguresNote = lang.First(f.FiguresNote, base.FiguresNote)
	f.TorqueNote = lang.First(f.TorqueNote, base.TorqueNote)
	f.RigidSpacer = f.RigidSpacer || base.RigidSpacer
	f.SlowerWithSize = f.SlowerWithSize || base.SlowerWithSize
	f.AnySpacerLength = f.AnySpacerLength || base.AnySpacerLength
	if len(f.Sizes) == 0 {
		for _, s := range base.Sizes {
			f.Sizes = append(f.Sizes, &size{Size: s.Size})
		}
	}
	for _, s := range f.Sizes {
		if same := base.size(s.Size); same != nil {
			s.Figures = s.over(same.Figures)
			for _, id := range checkIDs {
				// The new family's own figure outranks one that the old family gave by size.
				*s.slot(id) = (*s.slot(id)).over((*f.slot(id)).over(*same.slot(id)))
			}
		}
	}
	for _, id := range checkIDs {
		*f.slot(id) = (*f.slot(id)).over(*base.slot(id))
	}
}

// link ties the sizes to f and works out how they are written.
func (f *family) link() {
	f.Designation = cmp.Or(f.Designation, f.Name+" "+sizeMark)
	for _, s := range f.Sizes {
		s.family = f
		for _, pattern := range slices.Concat([]string{f.Designation}, f.Aliases) {
			s.keys = append(s.keys, designationKey(strings.ReplaceAll(pattern, sizeMark, s.Size)))
		}
	}
}

func (s *size) part(site *site) Part {
	f := s.family
	part := Part{
		Designation: s.name(), Full: s.name(), Family: f.Name, Size: s.Size, Maker: f.Maker, Kind: Coupling,
		Title: f.Title, Source: f.Source, AnySpacerLength: f.AnySpacerLength, Figures: s.Figures, size: s, site: site,
	}
	for _, note := range []lang.Text{f.FiguresNote, f.TorqueNote} {
		if !note.IsZero() {
			part.Notes = append(part.Notes, note)
		}
	}
	return part
}

// hasSpacerChoice reports whether the order, and not the size, fixes the spacer's length.
func (s *size) hasSpacerChoice() bool { return s.family.AnySpacerLength || len(s.SpacerLengths) > 0 }

// check finds the mistakes in one size that decoding lets through.
func (s *size) check() error {
	if strings.TrimSpace(s.Size) == "" || slices.Contains(s.keys, "") {
		return errs.Invalidf(`every size needs a name, such as size = "100"`)
	}
	lengths := slices.Concat(s.MaxBores, s.SpacerLengths, []units.Length{s.FlangeDiameter, s.MinBore, s.Gap, s.PinRadius})
	negative := slices.Min(lengths) < 0 || min(s.RatedTorque, s.PeakTorque) < 0 || s.Links < 0
	if negative || !isFigure(s.BearingLoad) || !isFigure(float64(s.TopSpeed)) || !isFigure(float64(s.ListedSpeed)) {
		return errs.Invalidf("a figure is negative or not a number: correct it or leave it out")
	}
	if len(s.MaxBores) > 2 {
		return errs.Invalidf("max_bores takes one bore, or one for each of the two hubs")
	}
	if err := s.checkBolts(); err != nil {
		return err
	}
	for _, id := range checkIDs {
		r := s.rule(id)
		if r == nil {
			continue
		}
		if err := r.check(id); err != nil {
			return err
		}
		if err := r.checkComplete(id, id == Spacing && s.hasSpacerChoice()); err != nil {
			return err
		}
	}
	return nil
}

func isFigure(value float64) bool { return value >= 0 && !math.IsInf(value, 0) }
