package catalog

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// The number of bolts in one ring that a plan can order, unless a group allows fewer.
const (
	FewestBolts = 3
	MostBolts   = 30
)

// microProcedures starts the ids of the micro couplings' procedures.
const microProcedures = "spc-micro"

// Order is the way round a ring of bolts.
type Order string

// The orders of tightening.
const (
	Crosswise Order = "crosswise"
	Circle    Order = "circle"
)

// Staging is how the full torque is reached.
type Staging string

// The ways of staging.
const (
	Thirds    Staging = "thirds"
	HandFirst Staging = "hand-first" // by hand, snug, then the wrench
	SeatFirst Staging = "seat-first" // beyond the torque, loose, then the torque
	Single    Staging = "single"
)

// TorqueBasis is what settles a torque that the size alone does not.
type TorqueBasis string

// The bases of a torque.
const (
	ByArrangement TorqueBasis = "arrangement"
	ByPreload     TorqueBasis = "preload"
	ByBolt        TorqueBasis = "bolt"
)

// Tightening is how a procedure tightens one group of bolts.
type Tightening struct {
	ID          string      `toml:"id"`
	Name        lang.Text   `toml:"name"`
	Order       Order       `toml:"order"`
	Staging     Staging     `toml:"passes"`
	Note        lang.Text   `toml:"note"`
	CountPrompt lang.Text   `toml:"count_prompt"`
	MinCount    int         `toml:"min_count"`
	TorqueFrom  TorqueBasis `toml:"torque_from"`
	TorqueIsMax bool        `toml:"torque_is_max"`
	// MayLower is true where the maker lets a design use less than the catalogue's torque.
	MayLower bool `toml:"may_lower"`
	// TorqueNeeded is true where the bolts cannot be tightened by feel if the catalogue has no torque.
	TorqueNeeded bool `toml:"torque_needed"`
}

type groupData struct {
	Tightening
	// Figures names the entry of a size's bolts that gives the group its count, size and torque.
	Figures string `toml:"figures"`
}

// BoltGroup is one group of a part's bolts, with the figures that the catalogue gives.
type BoltGroup struct {
	Tightening
	Screws
	Source string
	// InHub is true for the screws of a clamp element in a coupling's own hub.
	InHub bool
}

// BoltGroups lists the part's groups in the order they are tightened.
func (p Part) BoltGroups() []BoltGroup { return p.boltGroups(p.procedure()) }

// HoldDownBolts is the group of a machine's hold-down bolts, which have no catalogue figures.
func HoldDownBolts() BoltGroup { return Part{}.boltGroups(procedureNamed(string(HoldDownSlot)))[0] }

func (p Part) boltGroups(procedure procedureData) (groups []BoltGroup) {
	for _, step := range procedure.steps(p) {
		if step.Group == "" {
			continue
		}
		data := groupNamed(step.Group)
		group := BoltGroup{Tightening: data.Tightening, Source: p.Source}
		switch {
		case step.Needs == "driving-clamp", step.Needs == "driven-clamp":
			p.fillHubScrews(&group, p.hubClamp(step.Needs == "driven-clamp"))
		case p.Flange != nil:
			group.Screws = p.Flange.Screws
			group.Source = Flanges().F300SSource
			group.TorqueFrom = ""
		case data.TorqueFrom == ByArrangement, data.TorqueFrom == ByPreload:
			group.Screws = Screws{Count: 1, Size: cmp.Or(p.Clamp.Nut.Size, "M"+p.Size)}
		case p.Clamp != nil:
			group.Screws = p.Clamp.Screws
		default:
			bolts, _ := firstOf(p.Bolts, func(b Bolts) bool { return b.figures() == data.Figures })
			group.Screws = Screws{Count: bolts.Count, Size: bolts.Size, Torque: bolts.Torque}
		}
		groups = append(groups, group)
	}
	return groups
}

func groupNamed(id string) groupData {
	group, _ := firstOf(procedures().Groups, func(g groupData) bool { return g.ID == id })
	return group
}

func (b Bolts) figures() string { return cmp.Or(b.Group, "coupling") }

func (p Part) hubClamp(driven bool) *HubClamp {
	at := slices.IndexFunc(p.HubClamps, func(h HubClamp) bool { return h.Driven == driven })
	if at < 0 {
		return nil
	}
	return &p.HubClamps[at]
}

// hubRow finds the catalogue's row for an SCE300 in one of the part's hubs.
func (p Part) hubRow(clamp HubClamp) (SPCHubClamp, bool) {
	size, _ := strconv.Atoi(p.Size)
	hub, _, listed := Flanges().SPCHub(size, clamp.Shaft)
	ring, _ := SCE300.Size(clamp.Shaft)
	// A micro coupling has a size of the same number, but is far smaller than the hub that the table means.
	return hub, listed && ring.Outer == clamp.Outer && !strings.HasPrefix(p.size.family.Procedure, microProcedures)
}

// HubTorque is what the SCE300 in one of the part's hubs carries, if the catalogue lists it.
func (p Part) HubTorque(clamp HubClamp) (units.Torque, bool) {
	hub, listed := p.hubRow(clamp)
	return units.FromNm(hub.Torque.Nm() * SCE300.Table().RingFactors[clamp.Count-1]), listed
}

// fillHubScrews looks the screws up by coupling size and shaft: an F300S's torque does not apply in an SPC hub.
func (p Part) fillHubScrews(group *BoltGroup, clamp *HubClamp) {
	group.InHub = true
	group.Source = Flanges().SPCHubSource
	if hub, listed := p.hubRow(*clamp); listed {
		group.Screws = hub.Screws
		return
	}
	group.Note = lang.F(
		"The catalogue does not list an SCE300 %s×%s in this hub: take the screws and their torque from the drawing.",
		clamp.Shaft.Exact(units.MM), clamp.Outer.Exact(units.MM))
}

// checkBolts makes sure that a size's bolt figures reach its checklist.
func (s *size) checkBolts() error {
	if len(s.Bolts) == 0 {
		return nil
	}
	part := s.part(&site{general: &generalTable{}})
	var known, seen []string
	for _, group := range part.BoltGroups() {
		known = append(known, groupNamed(group.ID).Figures)
	}
	for _, b := range s.Bolts {
		if !slices.Contains(known, b.figures()) || slices.Contains(seen, b.figures()) {
			return errs.Invalidf("bolts: group %q is unknown or given twice: the procedure has %s",
				b.figures(), strings.Join(slices.Compact(known), ", "))
		}
		if b.Torque < 0 || b.Count < 0 || b.Count > MostBolts {
			return errs.Invalidf("bolts: give a count of at most %d and a torque above 0, or leave them out", MostBolts)
		}
		seen = append(seen, b.figures())
	}
	return nil
}

// SizeName is the screws' thread, and their length where it is known: "M8×22".
func (s Screws) SizeName() string {
	if s.Length == 0 {
		return s.Size
	}
	return s.Size + "×" + s.Length.Exact(units.MM)
}

// WithBolts returns a coupling whose catalogue lists no bolts as one with a ring of them, of unknown count and torque.
func (p Part) WithBolts() Part {
	if p.Kind == Coupling && len(p.BoltGroups()) == 0 {
		p.Bolts = []Bolts{{}}
	}
	return p
}

// SameBolts reports whether two parts have the same bolts: they differ at most in their spacer's length or,
// if they were typed from sheets, in anything but the bolts.
func (p Part) SameBolts(other Part) bool {
	switch {
	case p.size == nil:
		return p.Full == other.Full
	case p.Family == Other && other.Family == Other:
		return slices.Equal(p.Bolts, other.Bolts)
	}
	return p.size == other.size && slices.Equal(p.HubClamps, other.HubClamps)
}
