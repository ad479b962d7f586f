package catalog

import (
	"slices"
	"strings"
	"testing"

	"aligntool/internal/lang"
)

func stepIDs(p Procedure) string {
	var ids []string
	for _, step := range p.Steps {
		ids = append(ids, step.ID)
	}
	return strings.Join(ids, " ")
}

func TestProcedureDataHoldsTogether(t *testing.T) {
	book, used := procedures(), map[string]bool{}
	for _, p := range book.Procedures {
		stage := 0
		for _, id := range p.Steps {
			step, ok := firstOf(book.Steps, func(s stepData) bool { return s.ID == id })
			at := slices.Index(stages, step.Stage)
			if !ok || at < stage {
				t.Errorf("%s: step %s is missing or out of its stage", p.IDs, id)
			}
			stage, used[id] = at, true
		}
	}
	for _, step := range book.Steps {
		texts := []lang.Text{step.Title, step.Detail}
		if step.Kind == TightenStep {
			group := groupNamed(step.Group)
			texts = append(texts, group.Name)
			if !slices.Contains([]Order{Crosswise, Circle}, group.Order) || !slices.Contains([]Staging{Thirds, HandFirst, SeatFirst, Single}, group.Staging) {
				t.Errorf("step %s has the group %+v", step.ID, group)
			}
		}
		untranslated := slices.ContainsFunc(texts, func(text lang.Text) bool { return text.EN == "" || text.In(lang.Japanese) == "" })
		if !used[step.ID] || conditions[step.Needs] == nil || untranslated || !slices.Contains([]StepKind{ConfirmStep, RunoutStep, AlignmentStep, TightenStep}, step.Kind) {
			t.Errorf("step %s is unused, defined twice or incomplete", step.ID)
		}
		delete(used, step.ID)
	}
}

func TestEveryPartHasAProcedure(t *testing.T) {
	for _, part := range builtInCatalog(t).Search("") {
		installation, kind := Installation{Coupling: &part}, AlignmentStep
		if part.Kind == Clamp {
			installation, kind = Installation{Clamps: []Part{part}}, TightenStep
		}
		p := installation.Procedure()
		if ids := stepIDs(p); !strings.HasPrefix(ids, "lock-out ") || !strings.HasSuffix(ids, " guard") || !slices.ContainsFunc(p.Steps, func(s Step) bool { return s.Kind == kind }) {
			t.Errorf("%s: %s", part.Designation, ids)
		}
		for _, step := range p.Steps {
			if text := step.Detail.EN + step.Detail.In(lang.Japanese); strings.Contains(text, "{") || strings.Contains(text, " 0 mm") || strings.Contains(text, "  mm") {
				t.Errorf("%s: %s", part.Designation, text)
			}
		}
		if isSPC := strings.HasPrefix(part.Family, "SPC-"); isSPC != (p.Recheck != nil) || isSPC != (p.Nuts != nil) {
			t.Errorf("%s: re-check %v, nuts %v", part.Designation, p.Recheck, p.Nuts)
		}
	}
}

func TestProceduresMerge(t *testing.T) {
	c := builtInCatalog(t)
	clamp := mustFind(t, c, "SCE200 50×80")
	p := Installation{Coupling: new(mustFind(t, c, "SPC-05S-BA-48 55-2/35K")), Clamps: []Part{clamp, clamp}, HoldDown: true}.Procedure()
	want := "lock-out coupling.clean coupling.spc-fit-hubs coupling.spc-hub-clamp coupling.spc-tighten-driving-hub " +
		"clamp1.oil clamp1.insert clamp1.tighten-thirds clamp2.oil clamp2.insert clamp2.tighten-thirds " +
		"hold-down.hold-down coupling.spc-align coupling.spc-discs coupling.spc-tighten guard"
	if got := stepIDs(p); got != want {
		t.Errorf("got %s", got)
	}
	if r := p.Recheck; r.FromMinutes != 60 || r.UntilMinutes != 180 || p.Nuts.MostUses != 10 || !slices.Equal(r.Groups, []string{"coupling.reamer"}) {
		t.Errorf("got %+v and %+v", r, p.Nuts)
	}
}

func TestProceduresCarryTheirMakersCautions(t *testing.T) {
	c := builtInCatalog(t)
	for designation, want := range map[string]string{
		"SCE300 48×55": "must all go in inner ring first",
		"SCD 50":       "Keep gap W even as you go",
		"SPC-01MW":     "loosen no nut",
		"SPC-01MS":     "loosen no nut",
		"SPCL 180×140": "prone to vibration",
		"NSS 7.7.9":    "while it runs",
		"DL 7.7-02":    "while it runs",
	} {
		part := mustFind(t, c, designation)
		if !slices.ContainsFunc(part.procedure().steps(part), func(s stepData) bool { return strings.Contains(s.Detail.EN, want) }) {
			t.Errorf("no step of %s says %q", designation, want)
		}
	}
}
