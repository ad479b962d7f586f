package tolerance

import (
	"cmp"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Shafts at an angle have a different offset in every plane. This file knows
// in which planes a limit holds, and carries the readings there.

// offsets are the estimates for an [catalog.Offset] or a [catalog.Rim] check.
func (e evidence) offsets(id catalog.CheckID) []estimate {
	found := e.rimTIRs(id)
	for i := range found {
		found[i] = fromRimTIR(id, found[i])
	}
	return found
}

// fromRimTIR halves a TIR for a check that bounds the offset.
func fromRimTIR(id catalog.CheckID, tir estimate) estimate {
	if id == catalog.Offset {
		return tir.times(1, 2)
	}
	return tir
}

// rimTIRs are the TIRs that a rim dial showed, or would show where the check's limit holds.
func (e evidence) rimTIRs(id catalog.CheckID) (found []estimate) {
	if e.Offset != nil && e.judgedCold() {
		found = append(found, exactly(2*e.Offset.Value.Abs(), e.Offset.Count))
	}
	carried := e.Rim != nil && e.dialsSuffice() && e.dialPlaced()
	// A limit on the TIR is a limit on the dial itself, wherever that runs.
	if e.Rim != nil && e.judgedCold() && (!carried || id == catalog.Rim) {
		found = append(found, e.swing(align.Rim, e.Rim))
	}
	if !carried && !e.needsSolver(found) {
		return found
	}
	for _, plane := range e.planes(id) {
		tir := e.solvedTIR(plane)
		if carried {
			tir = e.carriedTIR(plane)
		}
		tir.remark = lang.First(tir.remark, e.whereJudged(carried))
		found = append(found, tir)
	}
	return found
}

// dialPlaced reports whether the set-up says where the coupling lies from the
// rim dial. If it does not, the dial is taken to run where the limit holds.
func (e evidence) dialPlaced() bool {
	return e.rules.carryOffset && (e.setup.LocatesCentre() || e.jointIsOpposite())
}

// jointIsOpposite reports whether a rigid spacer flexes at the end that the rim dial does not touch.
func (e evidence) jointIsOpposite() bool {
	touched, _ := e.setup.RimDial()
	return e.limits.RigidSpacer > 0 && e.setup.FlexibleEnd == touched.Other()
}

// planes are the axial positions at which a check's limit holds.
func (e evidence) planes(id catalog.CheckID) []units.Length {
	centre := e.setup.CentreAt()
	switch {
	case e.limits.RigidSpacer > 0 && e.dialPlaced():
		return e.flexibleJoints()
	case id == catalog.Rim:
		// The maker's dial runs on either hub, and a spacer puts them far apart.
		return []units.Length{centre - e.setup.FlexSpan/2, centre + e.setup.FlexSpan/2}
	}
	return []units.Length{centre}
}

// flexibleJoints is where a rigid spacer flexes, or both of its ends if the set-up does not say.
func (e evidence) flexibleJoints() []units.Length {
	length := e.limits.RigidSpacer
	if !e.setup.LocatesCentre() {
		touched, plane := e.setup.RimDial()
		return []units.Length{touched.Other().Towards(plane, length)}
	}
	centre := e.setup.CentreAt()
	if !e.setup.Method.IsTyped() {
		// A dial nearer the centre than the spacer reaches is not on a hub beyond it: the dials straddle the joint.
		length = min(length, 2*centre.Abs())
	}
	if end := e.setup.FlexibleEnd; end != "" {
		return []units.Length{end.Towards(centre, length/2)}
	}
	return []units.Length{centre - length/2, centre + length/2}
}

// whereJudged explains a value that is not the one which the dial or the other system showed.
func (e evidence) whereJudged(carried bool) lang.Text {
	atJoint := e.limits.RigidSpacer > 0 && e.dialPlaced()
	switch {
	case atJoint && e.setup.FlexibleEnd == "":
		return lang.T("Judged at the worse end of the spacer: say which end is flexible to judge that one alone.")
	case atJoint:
		return lang.F("Judged at the flexible joint, at the %s end.", e.setup.FlexibleEnd.Label())
	case carried:
		return lang.T("Judged at the coupling, not in the rim dial's plane.")
	}
	return lang.Text{}
}

func (e evidence) solvedTIR(plane units.Length) estimate {
	offset := e.solved(func(s align.Solution) (align.Figure, error) { return s.OffsetAt(plane).Size, nil })
	return offset.times(2, 1)
}

// carriedTIR is what the rim dial would show in another plane. A TIR given
// alone has no direction, so there the angle may add to it or take from it.
func (e evidence) carriedTIR(plane units.Length) estimate {
	read := e.swing(align.Rim, e.Rim)
	_, dialPlane := e.setup.RimDial()
	if plane == dialPlane || !read.known {
		return read
	}
	if solved := e.solvedTIR(plane); solved.known {
		// A set that is no sine cannot be carried, and fails by what it shows.
		if len(read.doubts) > 0 && !read.unbounded && read.value > solved.value {
			return read
		}
		return solved
	}
	// Over a distance, an angle changes a rim's TIR by the face's TIR on twice that diameter.
	changes := e.faceTIRs(2 * (plane - dialPlane).Abs())
	if len(changes) == 0 || !changes[0].known || changes[0].unbounded {
		return read.doubted(lang.T("The offset at the coupling depends on the angle, which is not known."))
	}
	return read.widened(changes[0].most)
}

// noteOtherEnd says so if a rim dial passed at one end of a spacer, and might not have at the other.
func (r *Result) noteOtherEnd(e evidence) {
	if !e.rules.carryOffset || e.Rim == nil || !e.dialsSuffice() || e.dialPlaced() {
		return
	}
	touched, plane := e.setup.RimDial()
	for _, limit := range e.limits.Checks {
		length := e.otherEndDistance(limit.ID)
		if length == 0 || r.verdictOf(limit.ID) != Pass || e.Face == nil && e.Gap == nil {
			continue
		}
		there := fromRimTIR(limit.ID, e.carriedTIR(touched.Other().Towards(plane, length)))
		if there.most <= limit.Max {
			continue
		}
		r.Notes = append(r.Notes, lang.F(
			"%s was judged at the %s hub, where the rim dial ran. The %s hub was not judged: "+
				"by these readings it may show %s, which is over the limit.",
			limit.Label, touched.Label(), touched.Other().Label(), bothUnits(there.most)))
		if e.limits.RigidSpacer > 0 {
			r.Notes = append(r.Notes, lang.T("Only the spacer's flexible end counts: say which end that is."))
		}
	}
}

// otherEndDistance is how far from the rim dial a check's limit may also hold, or zero.
func (e evidence) otherEndDistance(id catalog.CheckID) units.Length {
	switch {
	case id != catalog.Offset && id != catalog.Rim || e.setup.FlexibleEnd != "" && e.limits.RigidSpacer > 0:
		return 0
	case id == catalog.Rim:
		return cmp.Or(e.limits.RigidSpacer, e.setup.FlexSpan)
	}
	return e.limits.RigidSpacer
}

// coldTravel judges the offset of a coupling built for offset as the cold machine stands.
// Such a limit is the end of the part's travel, which it must not pass while it warms up.
func (e evidence) coldTravel(limit catalog.Limit) (check Check, applies bool) {
	if !e.rules.coldTravel || limit.ID != catalog.Offset || e.judgedCold() || !e.limits.BuiltForOffset() {
		return Check{}, false
	}
	e.setup.Target = align.Target{}
	check = judgeLimit(limit, e.estimates(limit.ID))
	check.Cold = check.Value
	check.Remark = lang.Join(lang.T("This is the cold machine, which must also stand within the coupling's travel."),
		check.Remark)
	return check, true
}

// bothUnits serves messages that are made before anyone's unit is known.
func bothUnits(l units.Length) string { return l.Format(units.MM) + " (" + l.Format(units.Mils) + ")" }
