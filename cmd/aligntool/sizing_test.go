package main

import (
	"slices"
	"strings"
	"testing"
)

func TestSelectGivesNBKsExample(t *testing.T) {
	type selection struct {
		DesignNm   float64                         `json:"design_torque_nm"`
		Part       *string                         `json:"part"`
		PassedOver []struct{ Part, Reason string } `json:"passed_over"`
		Outside    string                          `json:"outside"`
	}
	a := newTool(t)
	got := decode[selection](t, a.want(0, strings.Fields("select FCL --power 15 --rpm 1750 --factor 1.0 --shafts 42,35 --json")...).stdout)
	if got.DesignNm != 81.9 || *got.Part != "FCL-160" || len(got.PassedOver) != 5 {
		t.Fatalf("got %+v", got)
	}
	mustContain(t, got.PassedOver[4].Part+got.PassedOver[4].Reason, "FCL-140", "38 mm")
	mustContain(t, a.want(0, strings.Fields("select sure-flex --power 15kW --rpm 1750 --load centrifugal-pump --shafts 42,35")...).stdout, "Sure-Flex 8S\n", "1.25")

	got = decode[selection](t, a.want(exitFail, strings.Fields("select FCL --power 15 --rpm 100 --factor 1 --json")...).stdout)
	if mustContain(t, got.Outside, "outside NBK's selection tables"); got.Part != nil {
		t.Errorf("got %s", *got.Part)
	}
	mustContain(t, a.want(exitError, strings.Fields("select SPCL --power 15kg --rpm 1750 --factor 1")...).stderr, "--power", "kW")
}

func TestClampGivesRingfedersExample(t *testing.T) {
	a := newTool(t)
	args := []string{"clamp", "RfN8006-70x79", "--torque", "2000", "--bolt", "M10-10.9", "--hub-yield", "220"}
	mustContain(t, a.want(0, append(args, "--json")...).stdout,
		`"bolts":8,`, `"torque_nm":2040.7,`, `"shaft_pressure_mpa":182.2,`, `"hub_pressure_mpa":161.4,`, `"hub_min_diameter_mm":165,`)
	mustContain(t, a.want(0, args...).stdout, `aligntool bolts "RfN8006 70x79" --count 8 --bolt M10-10.9 --torque 69`)
	failed := a.want(exitFail, append(args, "--hub-outer", "130", "--rings", "1")...).stdout
	if mustContain(t, failed, "FAIL "); strings.Contains(failed, "aligntool bolts") {
		t.Errorf("a failing joint was given a checklist:\n%s", failed)
	}
	if unbounded := decode[clampJSON](t, a.want(exitIncomplete, append(args[:6:6], "--json")...).stdout); unbounded.Checklist != nil {
		t.Errorf("with no material known, got %q", unbounded.Checklist)
	}
	mustContain(t, a.want(exitError, "clamp", "SPCL 180x140").stderr, "is a coupling")
}

func TestAClampDesignBecomesTheSameChecklist(t *testing.T) {
	a := newTool(t)
	for _, line := range []string{
		"RfN8006-70x79 --torque 2000 --bolt M10-10.9 --hub-yield 220 --hub-outer 130",
		"SCE300-50x57 --torque 500 --bolt M8-10.9", "SCE300-50x57", "SCE300-10x13",
		"SCE300-20x25 --bolt M8-12.9 --count 4", "SCE300-20x25 --outer-first", "SCE300-50x57 --outer-first",
		"RfN8006-20x25 --bolt M8-12.9 --count 4 --slit --shaft-yield 350",
		"SCE200-50x80", "SCE200-50x80 --boost 1.2", "SCE250-20x30 --arrangement 2",
	} {
		design := decode[clampJSON](t, a.want(0, strings.Fields("clamp --json "+line)...).stdout)
		plan := decode[struct {
			Groups []struct {
				Count    int     `json:"count"`
				TorqueNm float64 `json:"torque_nm"`
			}
		}](t, a.want(0, slices.Concat([]string{"bolts", "--json"}, design.Checklist)...).stdout)
		if group := plan.Groups[0]; group.Count != design.Bolts || group.TorqueNm != *design.BoltTorqueNm {
			t.Errorf("%s: designed %d at %g N·m, but the checklist has %+v", line, design.Bolts, *design.BoltTorqueNm, group)
		}
	}
}

func TestThePressureCapHoldsInEveryChecklist(t *testing.T) {
	a := newTool(t)
	const bolts = " --bolt M8-12.9 --count 4"
	mustContain(t, a.say(0, "clamp SCE300-20x25"+bolts).stdout, "15.6 N·m")
	mustContain(t, a.say(0, "bolts SCE300-20x25"+bolts).stdout, "never above 15.6 N·m")
	a.say(0, "job new C --by Sato --part SCE300-20x25"+bolts)
	mustContain(t, a.say(0, "job bolts C").stdout, "never above 15.6 N·m")
	mustContain(t, a.say(exitError, "job bolts C --by Sato --torque 40").stderr, "1.5 times", "15.6 N·m at most")
}

func TestTheChecklistKeepsHowTheRingsAreFitted(t *testing.T) {
	a := newTool(t)
	line := "clamp RfN8006-70x79 --torque 2000 --bolt M10-10.9 --hub-yield 220 --shaft-yield 350 --outer-first --slit --json"
	design := decode[clampJSON](t, a.say(0, line).stdout)
	checklist := a.want(0, slices.Concat([]string{"bolts", "--steps"}, design.Checklist)...).stdout
	mustContain(t, checklist, "OUTER ring first", "RfN8006S")
	single := a.say(0, "bolts SCE300-20x25+F300S --outer-first --steps").stdout
	mustContain(t, single, "OUTER ring first", "one pair of rings only")
	if strings.Contains(checklist+single, "inner ring first") {
		t.Errorf("a checklist still says inner ring first:\n%s%s", checklist, single)
	}
}

func TestSelectRequiresADefaultBearingLife(t *testing.T) {
	a := newTool(t)
	const line = "select NSS --torque 49 --rpm 3000 --factor 1 --offset 20"
	mustContain(t, a.say(exitFail, line).stdout, "No size serves", "must last 5000 h")
	mustContain(t, a.say(0, line+" --life 150").stdout, "NSS 7.3.7\n", "180 h")
}

func TestFitJudgesMeasurements(t *testing.T) {
	a := newTool(t)
	mustContain(t, a.want(0, "fit", "42H7", "--json").stdout, `"upper_um":25,"lower_um":0,`)
	mustContain(t, a.want(0, "fit", "42", "H7/k6").stdout, "42.000 to 42.025 mm", "+18 / +2 µm", "-18 to 23 µm: transition")
	mustContain(t, a.want(0, "fit", "42H7", "--measured", "42,0250").stdout, "PASS")
	mustContain(t, a.want(exitFail, "fit", "42H7", "--measured", "42.0251", "--measured", "42.01").stdout, "42.0251 mm is 0.1 µm too large", "PASS  42.01 mm")
	mustContain(t, a.want(exitError, "fit", "42H7/k6", "--measured", "42").stderr, "42H7 or 42k6")
}

func TestKeyGivesBothEditions(t *testing.T) {
	a := newTool(t)
	mustContain(t, a.want(0, "key", "φ42").stdout, "Key 12×8", "37 mm across the shaft", "45.3 mm across the bore")
	mustContain(t, a.want(0, "key", "55", "--old", "--json").stdout, `"width_mm":15,"height_mm":10,"shaft_depth_mm":5,"hub_depth_mm":5,`)
	mustContain(t, a.want(exitError, "key", "500").stderr, "up to 170 mm")
}

func TestAWallOfUnknownStrengthDoesNotPass(t *testing.T) {
	a := newTool(t)
	mustContain(t, a.say(exitIncomplete, "clamp SCE200 50x80 --torque 500 --hub-outer 82").stdout, "The hub is not checked")
	mustContain(t, a.say(exitIncomplete, "clamp SCE200 50x80 --torque 500 --shaft-bore 48").stdout, "The shaft is not checked")
	a.say(exitFail, "clamp SCE200 50x80 --torque 500 --hub-outer 82 --hub-yield 300")
}
