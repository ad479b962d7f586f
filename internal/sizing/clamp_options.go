package sizing

import "aligntool/internal/catalog"

// JointOptions says which parts of a [Joint] mean anything for a part, so that a form can ask for just those.
type JointOptions struct {
	// Bolts are the flange bolts to choose from. There are none for a part that comes with its screws.
	Bolts []string
	// StandardFlange is true if the bolt may be left out, as the part has an F300S.
	StandardFlange                       bool
	OuterFirst, Slit, Boost, Arrangement bool
}

// OptionsFor reports false for a part that [DesignClamp] has no method for.
func OptionsFor(part catalog.Part) (JointOptions, bool) {
	if part.Kind != catalog.Clamp || !hasHubMethod(part.Clamp.Family) {
		return JointOptions{}, false
	}
	size := *part.Clamp
	options := JointOptions{
		OuterFirst:  size.HasRings(),
		Slit:        size.Family.CheckSlit(true) == nil,
		Boost:       size.Family == catalog.SCE200,
		Arrangement: size.Family == catalog.SCE250,
	}
	if size.HasRings() && part.Flange == nil {
		_, hasF300S := catalog.Flanges().F300SFor(size.Inner)
		options.StandardFlange = hasF300S && size.Family == catalog.SCE300
		for _, bolt := range size.Family.BoltTable().Bolts {
			options.Bolts = append(options.Bolts, bolt.String())
		}
	}
	return options, true
}

func hasHubMethod(family catalog.ClampFamily) bool {
	return family != catalog.SCD && family != catalog.SCN
}
