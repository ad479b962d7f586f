package align

import (
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// SoftFootLimit is the customary limit for those who work in unit: 0.05 mm, or 2 mils.
func SoftFootLimit(unit units.Unit) units.Length {
	if imperial(unit) {
		return 2 * units.Mil
	}
	return 50 * units.Micrometre
}

// FootLift is how far one foot springs up when its bolt alone is loosened.
type FootLift struct {
	Name lang.Text    `json:"name"`
	Lift units.Length `json:"lift_nm"`
	Soft bool         `json:"soft"`
}

// SoftFoot is the result of loosening each foot of a machine in turn.
type SoftFoot struct {
	Feet [4]FootLift `json:"feet"`
	// Worst is the index of the foot to shim first, by its lift, or -1 if none is soft.
	Worst  int       `json:"worst"`
	Advice lang.Text `json:"advice,omitzero"`
}

// CheckSoftFoot takes the lifts at the front left, front right, rear left and
// rear right. Their signs are ignored, and a lift on the limit is sound.
func CheckSoftFoot(lifts [4]units.Length, limit units.Length) SoftFoot {
	names := [4]lang.Text{
		lang.T("front left"), lang.T("front right"), lang.T("rear left"), lang.T("rear right"),
	}
	result := SoftFoot{Worst: -1}
	soft := 0
	for i, lift := range lifts {
		result.Feet[i] = FootLift{names[i], lift.Abs(), lift.Abs() > limit}
		if !result.Feet[i].Soft {
			continue
		}
		soft++
		if soft == 1 || lift.Abs() > result.Feet[result.Worst].Lift {
			result.Worst = i
		}
	}
	switch {
	case soft == 0:
	case soft == 1:
		result.Advice = lang.F("Shim the %s foot by its lift, then check all four again. "+
			"If it stays soft, feel for a bent foot or dirt.",
			names[result.Worst])
	case soft == 2 && result.Feet[3-result.Worst].Soft:
		result.Advice = lang.F("The machine rocks across a diagonal, so both feet show the same gap. "+
			"Shim only the %s foot, then check all four again.",
			names[result.Worst])
	default:
		result.Advice = lang.F("Several feet lift: look for pipe strain, bent feet, dirt or too many shims. "+
			"Shim the %s foot first, then check all four again.",
			names[result.Worst])
	}
	return result
}
