package station

import (
	"cmp"
	"slices"
	"strings"

	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/job"
	"aligntool/internal/report/drawing"
)

// stepIcon pictures a step by its kind or, for one that is ticked off, by a word of its id.
func stepIcon(step job.Step) string {
	icons := map[catalog.StepKind]string{catalog.RunoutStep: "gauge", catalog.AlignmentStep: "move", catalog.TightenStep: "bolt"}
	for word, icon := range map[string]string{"lock-out": "lock", "guard": "shield", "clean": "search", "oil": "drop", "grease": "drop"} {
		if step.Kind == catalog.ConfirmStep && strings.HasSuffix(step.ID, word) {
			return icon
		}
	}
	return cmp.Or(icons[step.Kind], "coupling")
}

// runoutFigure shows the part that a runout step means, or is nil. M is drawn as the driving
// machine and, unless the set-up says otherwise, as the one with the flexible hub.
func runoutFigure(step job.Step, setup align.Setup, quantities []job.Quantity) *drawing.Runout {
	parts := map[catalog.Picture]drawing.RunoutPart{
		catalog.PictureDrivingHub: drawing.MovableHub, catalog.PictureDrivenHub: drawing.StationaryHub,
		catalog.PictureFlexibleHub: drawing.MovableHub, catalog.PictureRigidHub: drawing.StationaryHub,
		catalog.PictureSpacer: drawing.SpacerOnStationary,
	}
	if setup.FlexibleEnd == align.StationaryEnd {
		parts[catalog.PictureFlexibleHub] = drawing.StationaryHub
		parts[catalog.PictureRigidHub] = drawing.MovableHub
		parts[catalog.PictureSpacer] = drawing.SpacerOnMovable
	}
	part, known := parts[step.Picture]
	if !known {
		return nil
	}
	return &drawing.Runout{Part: part, Rim: slices.Contains(quantities, job.Rim), Face: slices.Contains(quantities, job.Face)}
}

// stepFigure is the drawing for a step that is ticked off, or nil.
func stepFigure(step job.Step) drawing.Figure {
	if step.Picture == catalog.PictureWasher {
		return drawing.Washer{}
	}
	return nil
}
