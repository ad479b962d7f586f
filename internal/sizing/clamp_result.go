package sizing

import (
	"fmt"
	"strings"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Verdict is incomplete for a design that fails nothing, but lacks a strength that it needs.
func (d ClampDesign) Verdict() Verdict {
	switch {
	case len(d.Failures) > 0:
		return Fail
	case d.Unbounded || d.Unchecked:
		return Incomplete
	}
	return Pass
}

// Bolt is the size and any grade, as in "M10-10.9".
func (t Tightening) Bolt() string { return strings.TrimSuffix(t.Size+"-"+t.Grade, "-") }

// Fits are the diameters and classes to which the shaft and the hub's bore are made, as in "70h8".
func (j Joint) Fits() (shaft, hub string) {
	fit, _ := j.Size.Fit()
	return j.Size.Inner.Exact(units.MM) + fit.Shaft, j.Size.Outer.Exact(units.MM) + fit.Hub
}

// Rows are the figures of the joint's design, for a reader who works in unit.
func (j Joint) Rows(d ClampDesign, unit units.Unit) []Row {
	r := rows{imperial: unit.Imperial()}
	r.add(lang.T("count|Bolts"), fmt.Sprintf("%d × %s", d.Bolts.Count, d.Bolts.Bolt()))
	r.known(lang.T("Tighten to"), d.Bolts.Torque.Nm(), "N·m")
	r.known(lang.T("Torque needed"), d.RequiredNm, "N·m")
	r.figure(lang.T("Torque carried"), d.TorqueNm, "N·m")
	r.figure(lang.T("  or thrust alone"), d.ThrustN, "N")
	var byRings []string
	for _, nm := range d.ByRingsNm {
		byRings = append(byRings, exact(nm))
	}
	r.add(lang.T("  with 1 to 4 elements"), strings.Join(byRings, " / ")+" N·m")
	r.figure(lang.T("Shaft pressure"), d.ShaftMPa, "MPa")
	r.known(lang.T("  plus, from radial load"), d.RadialShaftMPa, "MPa")
	r.figure(lang.T("Hub pressure"), d.HubMPa, "MPa")
	r.known(lang.T("  plus, from radial load"), d.RadialHubMPa, "MPa")
	r.known(lang.T("Least hub diameter"), d.HubMinDiameterMM, "mm")
	r.known(lang.T("Least hub yield"), d.HubMinYield, "MPa")
	r.known(lang.T("Largest shaft bore"), d.ShaftMaxBoreMM, "mm")
	shaft, hub := j.Fits()
	r.add(lang.T("Shaft and hub bore"), shaft+", "+hub)
	if flange := d.Flange; flange != nil {
		r.list = append(r.list, Row{lang.T("Flange"), lang.First(lang.Verbatim(flange.Name), lang.T("your own"))})
		r.figure(lang.T("  bolt circle"), flange.BoltCircle.MM(), "mm")
		r.known(lang.T("  thickness"), flange.ThicknessMM, "mm")
		r.known(lang.T("  least yield"), flange.MinYield, "MPa")
		r.figure(lang.T("  gap before tightening"), flange.Gap.MM(), "mm")
	}
	return r.list
}

// Checklist is what a tightening plan must be told to follow a design. What the catalogue says already is left zero.
type Checklist struct {
	// Part is the element, with its standard flange if it has one.
	Part string
	// Elements is how many parts have screws of their own. Rings behind one flange count as one.
	Elements    int
	Count       int
	Bolt        string
	Torque      units.Torque
	Arrangement int
	// Uprated says that Torque is above the catalogue's, and AtMost that it must not be exceeded.
	Uprated, AtMost  bool
	OuterFirst, Slit bool
}

// Checklist returns nil unless the design passes and has a torque.
func (j Joint) Checklist(d ClampDesign) *Checklist {
	if d.Verdict() != Pass || d.Bolts.Torque <= 0 {
		return nil
	}
	list := &Checklist{
		Part: j.Size.Designation(), Elements: 1,
		Arrangement: j.Arrangement, AtMost: d.Bolts.Capped, OuterFirst: j.OuterFirst, Slit: j.Slit,
	}
	if !d.Bolts.Standard {
		list.Torque = d.Bolts.Torque
	}
	switch {
	case d.Flange == nil:
		list.Elements = d.Rings
		list.Uprated = !d.Bolts.Standard
	case d.Bolts.Standard || d.Flange.Name != "":
		list.Part += " + F300S"
	default:
		list.Count = d.Bolts.Count
		list.Bolt = d.Bolts.Bolt()
	}
	return list
}
