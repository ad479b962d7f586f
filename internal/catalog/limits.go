package catalog

import (
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// CheckID names what a limit applies to.
type CheckID string

// The quantities that a coupling's limits can bound.
const (
	Offset  CheckID = "offset"  // parallel offset of the shafts: half a rim dial's TIR
	Rim     CheckID = "rim"     // a rim dial's whole TIR
	Face    CheckID = "face"    // a face dial's TIR, or widest gap minus narrowest, at the flange diameter
	Angle   CheckID = "angle"   // the angle between the shafts, as gap difference per 100 mm of diameter
	Spacing CheckID = "spacing" // flange distance, or a Schmidt coupling's length
	Speed   CheckID = "speed"
	Runout  CheckID = "runout" // of one hub or spacer by itself
)

// Limit bounds one quantity. A value on a bound is within the limit.
type Limit struct {
	ID     CheckID       `json:"id"`
	Label  lang.Text     `json:"label"`
	Min    *units.Length `json:"min_nm,omitempty"`
	Max    units.Length  `json:"max_nm"`
	Note   lang.Text     `json:"note,omitzero"` // shown wherever the limit is
	Source string        `json:"source"`        // catalogue and table, or the site's file
	Origin Origin        `json:"origin,omitempty"`
}

// Origin says who set a limit. The empty Origin is a maker's built-in catalogue.
type Origin string

// The ways in which a site sets a limit.
const (
	OriginSiteTightened Origin = "site-tightened" // It narrows the family's own limit.
	OriginSiteAdded     Origin = "site-added"     // The family has no such limit.
	OriginSiteFamily    Origin = "site-family"    // It belongs to a family that the site defined.
)

// FromSite reports whether a site's file set the limit.
func (l Limit) FromSite() bool { return l.Origin != "" }

// Floor returns the lower bound, which is zero for a limit without one.
func (l Limit) Floor() units.Length {
	if l.Min == nil {
		return 0
	}
	return *l.Min
}

// Limits is all that a verdict needs to know of one coupling at one speed.
// Jobs store it, so its JSON is part of the logbook's format.
type Limits struct {
	// Edition names the rules by which readings are judged against these limits.
	// It is zero in limits that the first release stored.
	Edition int `json:"edition,omitempty"`

	Part           string       `json:"part"` // the designation in its standard spelling
	RPM            units.Speed  `json:"rpm"`
	TopSpeed       *TopSpeed    `json:"top_speed,omitempty"`
	FlangeDiameter units.Length `json:"flange_diameter_nm,omitempty"`
	// FlexSpan is the distance between the two flex planes of a spacer coupling.
	FlexSpan units.Length `json:"flex_span_nm,omitempty"`
	// RigidSpacer is the length of a spacer that is bolted rigidly to one hub and flexes at the other.
	// If the designation leaves it open, it is the longest that is made.
	RigidSpacer units.Length `json:"rigid_spacer_nm,omitempty"`
	// OffsetCoupling is read through [Limits.BuiltForOffset].
	OffsetCoupling bool `json:"offset_coupling,omitempty"`
	// SpeedBound is a speed that the part's unknown top speed cannot exceed.
	// Above it the part fails; below it nothing is known.
	SpeedBound *TopSpeed `json:"speed_bound,omitempty"`
	// ListedSpeed is the fastest at which the maker's tables list a part without a top speed. More is a warning.
	ListedSpeed *TopSpeed `json:"listed_speed,omitempty"`

	// Checks are the maker's or the site's limits.
	Checks []Limit `json:"checks,omitempty"`
	// Unknown are checks that apply but cannot be judged, so the part cannot pass.
	Unknown []UnknownLimit `json:"unknown,omitempty"`
	// Runout is the accuracy of a hub or spacer by itself: beyond it is a warning, not a failure.
	Runout *Limit `json:"runout,omitempty"`
	// General is the general table's row for RPM, or nil above its last row. It
	// judges a coupling whose Checks leave offset or angle open, and advises elsewhere.
	General *GeneralLimits `json:"general,omitempty"`
	// KeepGeneral names the columns of General that judge although a check covers them: see [Limits.Stricter].
	KeepGeneral []CheckID `json:"keep_general,omitempty"`
}

// UnknownLimit is a check whose limit the designation leaves open.
type UnknownLimit struct {
	ID     CheckID   `json:"id"`
	Label  lang.Text `json:"label"`
	Reason lang.Text `json:"reason"` // and the remedy
}

// TopSpeed is the fastest that a part may turn.
type TopSpeed struct {
	RPM    units.Speed `json:"rpm"`
	Note   lang.Text   `json:"note,omitzero"`
	Source string      `json:"source"`
}

// GeneralLimits is one row of the table for couplings whose maker gives no limit.
type GeneralLimits struct {
	RPM    units.Speed `json:"rpm"` // of the row
	Offset Grades      `json:"offset"`
	Angle  Grades      `json:"angle"`  // per 100 mm of diameter
	Spacer Grades      `json:"spacer"` // per 100 mm of spacer length
	Source string      `json:"source"`
}

// Grades are the two columns of the general table.
type Grades struct {
	Acceptable units.Length `json:"acceptable_nm"`
	Excellent  units.Length `json:"excellent_nm"`
}
