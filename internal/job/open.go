package job

import (
	"cmp"
	"slices"
	"time"

	"aligntool/internal/align"
	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/sizing"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

const maxClamps = 8

// Spec says what is to be done, and where.
type Spec struct {
	Kind Kind   `json:"kind,omitempty"`
	Tag  string `json:"tag"`
	Site string `json:"site,omitempty"`
	// Part is a coupling or a clamp element. Once the job is open it is the
	// coupling alone, if there is one, and Clamps has all the elements.
	Part   string   `json:"part,omitempty"`
	Clamps []string `json:"clamps,omitempty"`
	// SpacerLength completes Part. Once the job is open it is in the designation, and zero here.
	SpacerLength units.Length `json:"spacer_length_nm,omitempty"`
	// Datasheet describes a coupling that no catalogue lists. Part is then OTHER and, once the job is open, its name.
	Datasheet *catalog.Datasheet `json:"datasheet,omitempty"`
	RPM       units.Speed        `json:"rpm,omitempty"`
	Motor     Motor              `json:"motor,omitzero"`
	HoldDown  HoldDown           `json:"hold_down,omitzero"`
	// Setup is the first round's; [Round.Setup] has later changes.
	Setup align.Setup `json:"setup,omitzero"`
	// Date, as 2026-03-31, is the day of work that is recorded afterwards or planned ahead.
	Date    string `json:"date,omitempty"`
	Planned bool   `json:"planned,omitempty"`
	// OrderNumber is the plant's own number for the work.
	OrderNumber string `json:"order_number,omitempty"`
	// Customer is whom the work is for.
	Customer string `json:"customer,omitempty"`
	// Description says in a line what the machine is, such as "Cooling water pump".
	Description string `json:"description,omitempty"`
	Units
}

// Motor is the driver, if it is known.
type Motor struct {
	KW     float64 `json:"kw"`
	Factor float64 `json:"factor,omitempty"` // the load factor; the maker's lowest if zero
}

// HoldDown is the machine's hold-down bolts, if the site gives their torque.
type HoldDown struct {
	Count  int          `json:"count,omitempty"`
	Torque units.Torque `json:"torque_unm"`
}

// opening is a job's first entry. It holds all that the job takes from the
// catalogue and the settings, so that neither can change its history.
type opening struct {
	Spec
	Parts     []Part            `json:"parts"`
	Limits    *catalog.Limits   `json:"limits,omitempty"`
	Procedure catalog.Procedure `json:"procedure"`
	Plans     []slotPlan        `json:"plans,omitempty"`
	Band      bolting.Band      `json:"band"`
	Warnings  []lang.Text       `json:"warnings,omitempty"`
	// Earlier is the machine's last job, against which a slip in the speed or a dimension shows.
	Earlier  *tolerance.Earlier `json:"earlier,omitempty"`
	Notices  []lang.Text        `json:"notices,omitempty"`
	NutUses  int                `json:"nut_uses,omitempty"`
	WornNuts int                `json:"worn_nuts,omitempty"`
	EachBolt bool               `json:"each_bolt,omitempty"`
	// LeftFailing is the day of the machine's last readings, if they failed. Their job may have been cancelled.
	LeftFailing string `json:"left_failing,omitempty"`
	// DatasheetNotice says that the coupling had been entered before with other figures.
	DatasheetNotice lang.Text `json:"datasheet_notice,omitzero"`
}

func (*opening) kind() string { return "job.opened" }

func (o *opening) prepare(w *Writer) error {
	site, err := w.env.Site()
	if err != nil {
		return err
	}
	o.Customer = cmp.Or(o.Customer, site.Customer)
	if o.Datasheet != nil {
		if err := o.checkDatasheet(site.Catalog, w.by); err != nil {
			return err
		}
		o.keepStricterDatasheet(site.Catalog)
	}
	return o.complete(w, site)
}

// complete takes all that the job needs from the site and from the machine's earlier jobs.
func (o *opening) complete(w *Writer, site *Site) error {
	if err := o.resolve(site); err != nil {
		return err
	}
	return cmp.Or(o.noteEarlier(w), o.noteNuts(w))
}

// resolve looks the Spec up in the site's catalogue.
func (o *opening) resolve(site *Site) error {
	o.Site = cmp.Or(o.Site, site.Name)
	o.Band = site.TorqueBand
	o.EachBolt = site.EachBolt
	o.Notices = slices.Clone(site.Warnings)
	if len(o.Setup.Kit) == 0 {
		o.Setup.Kit = site.ShimKit
	}
	if err := o.check(); err != nil {
		return err
	}
	installation, err := o.find(site.Catalog)
	if err != nil {
		return err
	}
	o.Part = ""
	o.Clamps = nil
	o.SpacerLength = 0
	o.Procedure = installation.Procedure()
	if coupling := installation.Coupling; coupling != nil {
		o.Part = coupling.Full
		o.Datasheet = coupling.Datasheet
		if o.Kind != KindBolts {
			o.Limits = new(coupling.Limits(o.RPM))
		}
		if err := o.addPart(catalog.CouplingSlot, *coupling, lang.Text{}); err != nil {
			return err
		}
	}
	for i, clamp := range installation.Clamps {
		o.Clamps = append(o.Clamps, clamp.Full)
		if err := o.addPart(catalog.ClampSlot(i), clamp, placeOfClamp(installation, i)); err != nil {
			return err
		}
	}
	if installation.HoldDown {
		plan, err := bolting.HoldDownPlan(o.HoldDown.Count, o.HoldDown.Torque)
		o.Plans = append(o.Plans, slotPlan{Slot: catalog.HoldDownSlot, Plan: plan})
		return err
	}
	return nil
}

func (s *Spec) check() (err error) {
	if s.Kind, err = ParseKind(string(s.Kind)); err != nil {
		return err
	}
	if _, err := time.Parse(time.DateOnly, s.Date); s.Date != "" && err != nil {
		return errs.Invalidf("%.40q is not a date: write it like 2026-03-31", s.Date)
	}
	switch {
	case len(s.Clamps) > maxClamps:
		return errs.Invalidf("a job holds %d clamp elements at most: split it", maxClamps)
	case s.HoldDown.Count > 0 && s.HoldDown.Torque <= 0:
		return errs.Invalidf("hold-down bolts need the site's torque: give it, or leave them out")
	case s.RPM < 0 || s.Motor.KW < 0 || s.Motor.Factor < 0:
		return errs.Invalidf("speed, power and load factor cannot be negative")
	case s.Motor.KW > 0 && s.RPM == 0:
		return needSpeed()
	}
	return cmp.Or(cleanName(lang.T("tag"), &s.Tag, true), cleanName(lang.T("site"), &s.Site, false),
		cleanName(lang.T("order number"), &s.OrderNumber, false), cleanName(lang.T("customer"), &s.Customer, false),
		cleanName(lang.T("machine's description"), &s.Description, false), s.Units.check(), s.Setup.Check())
}

func needSpeed() error {
	return errs.Invalidf("the speed is missing: give the machine's rpm")
}

func (o *opening) addPart(slot catalog.Slot, part catalog.Part, place lang.Text) error {
	o.Parts = append(o.Parts, Part{
		Slot: slot, Designation: part.Designation, Full: part.Full, Maker: part.Maker, Title: part.Title,
		Notes: part.Notes, Place: place, OpenSpacer: part.OpenSpacer(),
	})
	if o.Motor.KW > 0 {
		o.Warnings = append(o.Warnings, sizing.MotorWarnings(part, o.Motor.KW, o.RPM, o.Motor.Factor)...)
	} else if notice := sizing.BearingLifeNotice(part, o.RPM); !notice.IsZero() {
		o.Notices = append(o.Notices, notice)
	}
	if o.Kind == KindAlign {
		return nil
	}
	plan, err := bolting.NewPlan(slot, part)
	o.Plans = append(o.Plans, slotPlan{Slot: slot, Plan: plan})
	return err
}

// noteEarlier keeps what the machine's last measured job said, unless this one is recorded afterwards.
func (o *opening) noteEarlier(w *Writer) error {
	if o.Limits == nil || o.recordedAfterwards(w.job) {
		return nil
	}
	newest := true
	for other, err := range w.env.JobsOf(o.Machine()) {
		if err != nil {
			return err
		}
		last := other.LastMeasured()
		if other.ID == w.job.ID || last == nil || len(last.Sets) == 0 {
			continue
		}
		if newest && last.Result.Verdict == tolerance.Fail {
			o.LeftFailing = other.Day()
		}
		newest = false
		if other.Status.Worked() {
			o.Earlier = &tolerance.Earlier{Day: other.Day(), Part: last.Limits.Part, RPM: other.RPM, Setup: last.Setup}
			return nil
		}
	}
	return nil
}

// recordedAfterwards reports whether the job is one of the past, as from an old sheet.
func (o *opening) recordedAfterwards(j *Job) bool {
	return o.Date != "" && !o.Planned && j.Order == nil
}

func (o *opening) apply(j *Job, r Record) {
	j.begun = true
	j.Spec = o.Spec
	j.Kind = cmp.Or(o.Kind, KindInstall)
	j.EachBolt = o.EachBolt
	j.noteDatasheet(o.DatasheetNotice)
	j.Station = r.station
	j.Opened = r.Stamp
	j.Band = o.Band
	j.warnings = o.Warnings
	j.notices = o.Notices
	j.leftFailing = o.LeftFailing
	j.earlier = o.Earlier
	o.applyParts(j)
	if o.Limits != nil {
		j.Couplings = []*Coupling{{Rounds: []*Round{newRound(1, *o.Limits, o.Setup)}}}
	}
}

// applyParts gives the job its parts, with their steps and bolts. What is recorded of its nuts and its run stays.
func (o *opening) applyParts(j *Job) {
	j.Parts = o.Parts
	j.procedure = o.Procedure
	j.plans = slices.Clone(o.Plans)
	recorded := cmp.Or(j.Nuts, &NutCount{})
	j.Nuts = nil
	if limit := o.Procedure.Nuts; limit != nil {
		j.Nuts = &NutCount{
			Most: limit.MostUses, Before: recorded.Before, since: recorded.since, atOpening: o.NutUses, worn: o.WornNuts,
		}
	}
	j.Recheck = cmp.Or(j.Recheck, &Recheck{})
	if o.Procedure.Recheck == nil {
		j.Recheck = nil
	}
}

func (o *opening) describe(*Job, units.Unit) lang.Text {
	name := o.Part
	if len(o.Parts) > 0 {
		name = o.Parts[0].Designation
	}
	return lang.F("Opened for %s", name)
}
