package main

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"aligntool/internal/align"
	"aligntool/internal/units"
)

const (
	// M is 0.1 mm high and 0.05 mm left; its rear is 1 mrad high and 2 mrad right.
	solveRimFace = "--rim 0,-0.15,-0.2,-0.05 --face 0,0.1,-0.2,-0.3 --diameter 200 "
	solveFeet    = " --front 300 --rear 800 "
)

func runSolveLine(t *testing.T, code exitCode, line string) outcome {
	t.Helper()
	return newTool(t).want(code, append([]string{"solve"}, strings.Fields(line)...)...)
}

func TestSolveGivesTheSameMovesByEveryMethod(t *testing.T) {
	type plane struct {
		Offset float64 `json:"offset_mm"`
		Angle  float64 `json:"angle_mrad"`
		Front  float64 `json:"front_mm"`
		Rear   float64 `json:"rear_mm"`
	}
	type planes struct{ Vertical, Horizontal plane }
	want := planes{plane{0.1, 1, -0.4, -0.9}, plane{-0.05, 2, -0.55, -1.55}}
	for _, line := range []string{
		"--method rim-face " + solveRimFace,
		"--rim 0,-0.18,-0.26,-0.08,0 --sag -0.06 --gap 3,2.9,3.2,3.3 --diameter 200",
		"--rim 0,0.25,0,-0.25 --bracket movable --span 100 --face 0,-0.1,0.2,0.3 --face-side back --diameter 200",
		"--rim 0,-0.15,x,-0.05 --face 0.1,0.5,0.4,-0.1 --face2 0.6,0.3,-0.1,0.1 --diameter 200",
		"--method reverse --stationary 0,0.25,0,-0.25 --movable 0,-0.15,-0.2,-0.05 --span 100 --opposed",
		"--method laser --laser-outward --stationary 270:0.25,0:0,90:-0.25 --movable 270:-0.05,0:-0.1,90:0.05 --span 100 --resolution 1um",
		"--method typed --vertical-offset 0.05 --vertical-angle 0.1mm/100mm --horizontal-offset -0.15 --horizontal-angle 2mil/in --centre 50",
	} {
		if got := decode[planes](t, runSolveLine(t, 0, line+solveFeet+"--json").stdout); got != want {
			t.Errorf("%s:\ngot  %+v\nwant %+v", line, got, want)
		}
	}
}

func TestSolveSpeaksToAMillwright(t *testing.T) {
	for line, want := range map[string][]string{
		solveRimFace + solveFeet + "--jack-bolt M16":                                                          {"+0.100 mm ±0.005  high", "remove 0.90 mm: 0.70 + 0.20", "move left 1.55 mm: 4.7 flats"},
		solveRimFace + solveFeet + "--kit 0.3,0.1":                                                            {"remove 0.90 mm: 0.30 + 0.30 + 0.30"},
		solveRimFace + solveFeet + "--target-horizontal 2":                                                    {"target offset", "move right 1.45 mm"},
		solveRimFace + solveFeet + "--cold-vertical-offset 1":                                                 {"add 0.60 mm", "running offset", "-0.900 mm"},
		solveRimFace + "--flex-span 100":                                                                      {"flex angle at the stationary end, per 100 mm  +0.100 mm", "measure and give: front"},
		solveRimFace + solveFeet + "--growth-stationary-front 500:50C:1e-5 --growth-stationary-rear 0.25":     {"remove 0.15 mm"},
		solveRimFace + solveFeet + "--fixed-horizontal movable --stationary-front 200 --stationary-rear 700":  {"held fixed", "move left 1.45 mm", "remove 0.40 mm"},
		solveRimFace + "--front 300 --bolt-circle 400 --bolts 4":                                              {"bolt 2 at 90°", "add 0.80 mm", "towards 6 o'clock 0.40 mm"},
		"--unit mil --stationary 0,12,24,12 --movable 0,-7,-14,-7 --span 14in --front 12in --rear 38in":       {"remove 2.7 mil: 3", "add 6.6 mil: 5 + 1", "per 10 in"},
		"--confirm mils --stationary 0,12,24,12 --movable 0,-12,-24,-12 --span 14in --front 12in --rear 38in": {"mils"},
		"--face 0,0.1,0.2,0.1 --diameter 100 --bolt-circle 300 --bolts 4":                                     {"bolt 3 at 180°  add 0.60 mm"},
		"--soft-foot 0.02,0.15,0.05,0":                                                                        {"front right  0.150 mm  SOFT   add 0.15 mm: 0.10 + 0.05", "rear left    0.050 mm  sound"},
	} {
		mustContain(t, runSolveLine(t, 0, line).stdout, want...)
	}
}

func TestSolveMarksDoubtfulFigures(t *testing.T) {
	for line, want := range map[string]string{
		"--rim 0,0.2,0,0.2 --face 0,0,0,0 --diameter 200":                   "rim: The readings break the validity rule",
		"--rim 0,0,0,0 --face 0,0,0,0,0.05 --diameter 200":                  "face: The closing reading",
		"--stationary 0:0,20:0,40:0.0 --movable 0:0,20:0,40:0.0 --span 100": "too short an arc",
		solveRimFace + "--soft-foot 0,0.2,0,0":                              "soft foot",
	} {
		mustContain(t, runSolveLine(t, exitIncomplete, line+solveFeet).stdout, "DOUBT", want, "IN DOUBT", "rear feet")
		got := decode[advice](t, runSolveLine(t, exitIncomplete, line+solveFeet+"--json").stdout)
		if got.Trusted || len(got.Doubts) == 0 || got.Vertical.RearMM == nil {
			t.Errorf("%s: %+v", line, got)
		}
	}
}

func TestSolveGivesWhatItCanWithoutFeet(t *testing.T) {
	for line, code := range map[string]exitCode{solveRimFace: 0, solveRimFace + "--front 300": exitError} {
		got := decode[advice](t, runSolveLine(t, code, line+" --json").stdout)
		if math.Abs(got.Horizontal.AngleMrad-2) > 1e-9 || got.Vertical.RearMM != nil || !strings.Contains(got.Missing, "rear") {
			t.Errorf("%s: %+v", line, got)
		}
	}
}

func TestSolveRefusesWhatItCannotUse(t *testing.T) {
	for line, want := range map[string]string{
		"":                             "readings are missing",
		"--rim 0,0,0,0 --face 0,0,0,0": "diameter",
		"--rim 0.1 --face 0,0,0,0 --diameter 100":  "no direction",
		solveRimFace + "--method reverse":          "--rim has no part",
		solveRimFace + "--gap 0,0,0,0":             "do not go together",
		solveRimFace + "--front 800 --rear 300":    "foot to foot",
		solveRimFace + "--unit mil --front 12":     "with its unit",
		solveRimFace + "--bracket left":            "neither stationary nor movable",
		solveRimFace + "--bolt-circle 300":         "number of bolts",
		solveRimFace + "--resolution 0":            "above zero",
		solveRimFace + "--growth-front 0.2":        "both",
		"--vertical-offset 0.1":                    "--vertical-angle is missing",
		"--vertical-offset 0 --vertical-angle 0.5": "with its unit",
		"--method laser --sag 0.1":                 "--sag has no part",
		"--soft-foot 0.1":                          "four lifts",
	} {
		mustContain(t, runSolveLine(t, exitError, line).stderr, want)
	}
}

func TestSetupFlagsChangeOnlyWhatIsGiven(t *testing.T) {
	before := align.Setup{Method: align.Reverse, Opposed: true, Span: units.Inch, Sag: units.Mil}
	before.Target.Growth = map[align.Foot]units.Length{align.MovableFront: units.Mil}
	got := before
	app := &cli.App{Flags: setupFlags(), Action: func(c *cli.Context) error {
		in := newInput(c)
		in.applySetup(&got)
		return in.err
	}}
	want := align.Setup{Method: align.Reverse, Opposed: true, Span: units.Inch, Front: units.Metre, ZeroSag: true}
	want.Target.Growth = map[align.Foot]units.Length{align.MovableFront: units.Mil, align.MovableRear: units.Millimetre}
	err := app.Run(strings.Fields("setup --sag 0 --front 1000 --growth-rear 1"))
	if err != nil || !reflect.DeepEqual(got, want) || len(before.Target.Growth) != 1 {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}
