package job

import (
	"cmp"

	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Kind is what the fitter came to do. The empty Kind is KindInstall.
type Kind string

// The kinds of job.
const (
	KindInstall Kind = "install" // Do the maker's whole procedure.
	KindAlign   Kind = "align"   // Align a machine whose coupling is fitted already.
	KindBolts   Kind = "bolts"   // Tighten bolts, and measure no alignment.
)

// Kinds lists them all.
func Kinds() []Kind { return []Kind{KindAlign, KindInstall, KindBolts} }

// ParseKind reads a kind's name. No name is KindInstall.
func ParseKind(name string) (Kind, error) {
	switch kind := cmp.Or(Kind(units.Normalize(name)), KindInstall); kind {
	case KindInstall, KindAlign, KindBolts:
		return kind, nil
	case "inspect", "remove":
		return "", errs.Invalidf("this release has no jobs of the kind %q: use install, align or bolts", string(kind))
	}
	return "", errs.Invalidf("%.40q is not a kind of job: use install, align or bolts", name)
}

// Label is the kind for people.
func (k Kind) Label() lang.Text {
	switch k {
	case KindAlign:
		return lang.T("kind of job|Alignment")
	case KindBolts:
		return lang.T("kind of job|Bolts only")
	default:
		return lang.T("kind of job|Installation")
	}
}

func (k Kind) scope() catalog.Scope {
	switch k {
	case KindAlign:
		return catalog.AlignmentOnly
	case KindBolts:
		return catalog.BoltsOnly
	default:
		return catalog.WholeProcedure
	}
}
