package catalog

import (
	"cmp"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"sync"

	"aligntool/configs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Slot is a part's place in a job. It starts the ids of the part's steps and
// bolt groups, so that two like clamp elements stay apart.
type Slot string

// The slots besides those of [ClampSlot].
const (
	CouplingSlot Slot = "coupling"
	HoldDownSlot Slot = "hold-down"
)

// ClampSlot is the slot of a job's clamp element, counted from 0.
func ClampSlot(index int) Slot { return Slot("clamp" + strconv.Itoa(index+1)) }

// ID is the job-wide id of one of the slot's steps or bolt groups.
func (s Slot) ID(local string) string { return string(s) + "." + local }

// StepKind says what completes a step.
type StepKind string

// The kinds of step.
const (
	ConfirmStep   StepKind = "confirm"   // the fitter says that it is done
	RunoutStep    StepKind = "runout"    // rim and face runout of one hub or spacer
	AlignmentStep StepKind = "alignment" // the coupling's checks
	TightenStep   StepKind = "tighten"   // every pass of the step's Group
)

// Step is one thing to do. Jobs store it, so its JSON is part of the logbook's format.
type Step struct {
	ID     string    `json:"id" toml:"id"`
	Kind   StepKind  `json:"kind" toml:"kind"`
	Slot   Slot      `json:"slot,omitempty" toml:"-"` // none for a step of the whole job
	Part   string    `json:"part,omitempty" toml:"-"`
	Title  lang.Text `json:"title" toml:"title"`
	Detail lang.Text `json:"detail" toml:"detail"`
	Group  string    `json:"group,omitempty" toml:"group"`
	// Picture names a drawing that helps with the step, or is empty.
	Picture Picture `json:"picture,omitempty" toml:"picture"`
	// Gap is the gap between the flanges that the step sets, or zero.
	Gap units.Length `json:"gap_nm,omitempty" toml:"-"`
}

// Picture names a drawing. A front end passes over a name that it cannot draw.
type Picture string

// The pictures that steps name.
const (
	PictureDrivingHub  Picture = "driving-hub"  // the hub on the motor's shaft
	PictureDrivenHub   Picture = "driven-hub"   // the hub on the driven machine's shaft
	PictureRigidHub    Picture = "rigid-hub"    // an SPCL's hub to which the spacer is bolted
	PictureFlexibleHub Picture = "flexible-hub" // an SPCL's hub with the rubber bushes
	PictureSpacer      Picture = "spacer"       // the free flange of a fitted spacer
	PictureMatchMarks  Picture = "match-marks"  // the marks on hub and spacer, in line
	PictureGap         Picture = "gap"          // the gap between two flanges
	PictureWasher      Picture = "washer"       // a washer with its rounded side to the discs
	PictureRings       Picture = "rings"        // a clamp element's inner and outer ring
)

// The ids of the steps that begin and end every job.
const (
	LockOutStep = "lock-out"
	GuardStep   = "guard"
)

// Procedure is the steps of one job, in order. Jobs store it.
type Procedure struct {
	Steps   []Step    `json:"steps"`
	Recheck *Recheck  `json:"recheck,omitempty"`
	Nuts    *NutLimit `json:"nuts,omitempty"`
}

// Recheck is when bolts are to be checked again, counted from the start of running under load.
type Recheck struct {
	FromMinutes  int      `json:"from_minutes" toml:"from_minutes"`
	UntilMinutes int      `json:"until_minutes" toml:"until_minutes"`
	Groups       []string `json:"groups" toml:"groups"`
}

// NutLimit is how many times the nuts of some bolt groups may be put on.
type NutLimit struct {
	MostUses int      `json:"most_uses" toml:"most_uses"`
	Groups   []string `json:"groups" toml:"groups"`
}

// Installation is what one job fits.
type Installation struct {
	Coupling *Part
	Clamps   []Part
	HoldDown bool
	Scope    Scope
}

// Scope says how much of the parts' procedures a job does.
type Scope int

// The scopes.
const (
	WholeProcedure Scope = iota
	AlignmentOnly        // of a coupling that is fitted already
	BoltsOnly            // with the steps on which the bolts' torque depends
)

func (s Scope) includes(step stepData) bool {
	switch s {
	case AlignmentOnly:
		return step.Shared || step.Stage == "feet" || step.Stage == "align"
	case BoltsOnly:
		return step.Shared || step.Kind == TightenStep || step.WithBolts
	default:
		return true
	}
}

const generalProcedure = "general"

// stages put the steps of several parts into one order.
var stages = []string{"lock-out", "mount", "clamp", "true", "feet", "align", "connect", "guard"}

type stepData struct {
	Step
	Stage  string `toml:"stage"`
	Shared bool   `toml:"shared"` // done once for the whole job
	Needs  string `toml:"needs"`  // a key of conditions
	// WithBolts keeps the step in a job that only tightens bolts.
	WithBolts bool `toml:"with_bolts"`
	// FitsHubs marks a step whose detail does not hold for a hub with a clamp element.
	FitsHubs bool `toml:"fits_hubs"`
}

type procedureData struct {
	IDs     []string  `toml:"ids"`
	Steps   []string  `toml:"steps"`
	Recheck *Recheck  `toml:"recheck"`
	Nuts    *NutLimit `toml:"nuts"`
}

type procedureBook struct {
	Steps      []stepData      `toml:"step"`
	Groups     []groupData     `toml:"group"`
	Procedures []procedureData `toml:"procedure"`
}

// conditions decide whether a part needs a step that not every part does.
var conditions = map[string]func(Part) bool{
	"":              func(Part) bool { return true },
	"gap":           func(p Part) bool { return p.Gap > 0 },
	"bolts":         func(p Part) bool { return len(p.Bolts) > 0 },
	"no-bolts":      func(p Part) bool { return len(p.Bolts) == 0 },
	"runout-limit":  func(p Part) bool { return p.Limits(0).Runout != nil },
	"hub-clamp":     func(p Part) bool { return len(p.HubClamps) > 0 },
	"driving-clamp": func(p Part) bool { return p.hubClamp(false) != nil },
	"driven-clamp":  func(p Part) bool { return p.hubClamp(true) != nil },
}

// procedures panics on a fault, since the files are part of the program and tests read them all.
var procedures = sync.OnceValue(func() (book procedureBook) {
	names, _ := fs.Glob(configs.Procedures, "procedures/*.toml")
	for _, name := range names {
		var file procedureBook
		if err := decodeEmbedded(configs.Procedures, name, &file); err != nil {
			panic(err)
		}
		book.Steps = append(book.Steps, file.Steps...)
		book.Groups = append(book.Groups, file.Groups...)
		book.Procedures = append(book.Procedures, file.Procedures...)
	}
	return book
})

func procedureNamed(id string) procedureData {
	found, _ := firstOf(procedures().Procedures, func(p procedureData) bool { return slices.Contains(p.IDs, id) })
	return found
}

// couplingProcedures are those that a site's family may name.
func couplingProcedures() (ids []string) {
	for _, p := range procedures().Procedures {
		if slices.ContainsFunc(p.steps(Part{}), func(s stepData) bool { return s.Kind == AlignmentStep }) {
			ids = append(ids, p.IDs...)
		}
	}
	return ids
}

func (p Part) procedure() procedureData {
	if p.size == nil {
		return procedureNamed(p.Family)
	}
	return procedureNamed(cmp.Or(p.size.family.Procedure, generalProcedure))
}

// steps are those of the procedure that part needs.
func (d procedureData) steps(part Part) (steps []stepData) {
	for _, id := range d.Steps {
		step, _ := firstOf(procedures().Steps, func(s stepData) bool { return s.ID == id })
		if conditions[step.Needs](part) {
			steps = append(steps, step)
		}
	}
	return steps
}

// Procedure merges the parts' procedures: one lock-out first and one guard
// last, clamp elements before any runout is read, and hold-down bolts before
// the alignment that they could disturb.
func (in Installation) Procedure() (merged Procedure) {
	var steps []stepData
	add := func(slot Slot, part Part, procedure procedureData) {
		for _, step := range procedure.steps(part) {
			if !in.Scope.includes(step) {
				continue
			}
			if step.FitsHubs && len(in.Clamps)+len(part.HubClamps) > 0 {
				step.Detail = lang.T("Slide a hub that takes a clamp element onto its shaft cold and by hand. Fit any other hub as the drawing says.")
			}
			if !step.Shared {
				step.Step = step.placed(slot, part)
			}
			if !slices.ContainsFunc(steps, func(s stepData) bool { return s.ID == step.ID }) {
				steps = append(steps, step)
			}
		}
	}
	if in.Coupling != nil {
		procedure := in.Coupling.procedure()
		add(CouplingSlot, *in.Coupling, procedure)
		if r := procedure.Recheck; r != nil && in.Scope != AlignmentOnly {
			merged.Recheck = &Recheck{FromMinutes: r.FromMinutes, UntilMinutes: r.UntilMinutes, Groups: CouplingSlot.ids(r.Groups)}
		}
		if n := procedure.Nuts; n != nil && in.Scope != AlignmentOnly {
			merged.Nuts = &NutLimit{MostUses: n.MostUses, Groups: CouplingSlot.ids(n.Groups)}
		}
	}
	for i, clamp := range in.Clamps {
		add(ClampSlot(i), clamp, clamp.procedure())
	}
	if in.HoldDown {
		add(HoldDownSlot, Part{}, procedureNamed(string(HoldDownSlot)))
	}
	slices.SortStableFunc(steps, func(a, b stepData) int { return slices.Index(stages, a.Stage) - slices.Index(stages, b.Stage) })
	for _, step := range steps {
		merged.Steps = append(merged.Steps, step.Step)
	}
	return merged
}

func (s Slot) ids(locals []string) (ids []string) {
	for _, local := range locals {
		ids = append(ids, s.ID(local))
	}
	return ids
}

// placed makes a step one part's own.
func (s Step) placed(slot Slot, part Part) Step {
	s.ID, s.Slot, s.Part = slot.ID(s.ID), slot, part.Designation
	if s.Group != "" {
		s.Group = slot.ID(s.Group)
	}
	if s.Picture == PictureGap {
		s.Gap = part.Gap
	}
	gaps := []units.Length{part.Gap}
	if part.Clamp != nil {
		gaps = part.Clamp.Gaps
	}
	var numbers []lang.Text
	for _, gap := range gaps {
		numbers = append(numbers, lang.Verbatim(gap.Exact(units.MM)))
	}
	detail := s.Detail
	if strings.Contains(detail.EN, "{gap}") {
		s.Detail = lang.Compose(func(code lang.Code) string {
			return strings.ReplaceAll(detail.In(code), "{gap}", lang.List(numbers).In(code)+" mm")
		})
	}
	return s
}
