package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/bolting"
	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func boltsCommand() *cli.Command {
	return &cli.Command{
		Name:      "bolts",
		Usage:     "show how a part's bolts are tightened: passes, torques and order",
		ArgsUsage: "PART",
		Flags:     append(answerFlags(), &cli.BoolFlag{Name: "steps", Usage: "list the whole installation procedure too", DisableDefaultText: true}),
		Action:    showBolts,
	}
}

type boltsResult struct {
	Part      string          `json:"part"`
	Groups    []boltsGroup    `json:"groups"`
	Questions []boltsQuestion `json:"questions"`
	Steps     []boltsStep     `json:"steps,omitempty"`
}

type boltsGroup struct {
	ID         string        `json:"id"`
	Name       string        `json:"name"`
	Count      *int          `json:"count"`
	Size       string        `json:"size"`
	TorqueNm   *float64      `json:"torque_nm"`
	MaxNm      *float64      `json:"max_nm"`
	Pattern    catalog.Order `json:"pattern"`
	Passes     []boltsPass   `json:"passes"`
	CheckRound *boltsPass    `json:"check_round,omitempty"`
	Notes      []string      `json:"notes,omitempty"`
	Source     string        `json:"source"`
}

type boltsPass struct {
	Name     string   `json:"name"`
	TorqueNm *float64 `json:"torque_nm"`
	TargetNm *float64 `json:"target_nm"`
	Order    []int    `json:"order,omitempty"`
}

type boltsQuestion struct {
	Ask      bolting.Ask `json:"ask"`
	Group    string      `json:"group,omitempty"`
	Prompt   string      `json:"prompt"`
	Optional bool        `json:"optional"`
}

type boltsStep struct {
	Title  string `json:"title"`
	Detail string `json:"detail"`
}

func showBolts(c *cli.Context) error {
	in := newInput(c)
	designation := in.designation()
	answers := in.answers()
	unit := in.torqueUnit()
	part, err := in.part(designation)
	if err != nil {
		return err
	}
	slot := catalog.CouplingSlot
	installation := catalog.Installation{Coupling: &part}
	if part.Kind == catalog.Clamp {
		slot = catalog.ClampSlot(0)
		installation = catalog.Installation{Clamps: []catalog.Part{part}}
	}
	plan, err := bolting.NewPlan(slot, part, answers...)
	if err != nil {
		return err
	}
	for i, group := range plan.Groups {
		plan.Groups[i] = group.Aimed(bolting.DefaultBand(), unit)
	}
	procedure := installation.Procedure()
	result := newBoltsResult(part, plan, slot)
	if c.Bool("steps") {
		for _, step := range procedure.Steps {
			result.Steps = append(result.Steps, boltsStep{Title: step.Title.EN, Detail: plan.Reword(step).Detail.EN})
		}
	}
	return emit(c, result, func(out *printer) { result.print(out, plan, procedure, unit) })
}

func newBoltsResult(part catalog.Part, plan bolting.Plan, slot catalog.Slot) boltsResult {
	local := func(id string) string { return strings.TrimPrefix(id, slot.ID("")) }
	result := boltsResult{Part: part.Designation, Groups: []boltsGroup{}, Questions: []boltsQuestion{}}
	for _, g := range plan.Groups {
		group := boltsGroup{
			ID:       local(g.ID),
			Name:     g.Name.EN,
			Count:    nullIfZero(g.Count),
			Size:     g.Size,
			TorqueNm: inNm(g.Torque),
			MaxNm:    inNm(g.Max),
			Pattern:  g.Order,
			Notes:    englishLines(g.Notes),
			Source:   g.Source,
		}
		for _, p := range g.Passes {
			pass := boltsPass{Name: p.Name.EN, TorqueNm: inNm(p.Nominal()), TargetNm: inNm(p.Torque), Order: p.Order}
			if p.Kind == bolting.Check {
				group.CheckRound = &pass
			} else {
				group.Passes = append(group.Passes, pass)
			}
		}
		result.Groups = append(result.Groups, group)
	}
	for _, q := range plan.Questions {
		question := boltsQuestion{Ask: q.Ask, Group: local(q.Group), Prompt: q.Prompt.EN, Optional: q.Optional}
		result.Questions = append(result.Questions, question)
	}
	return result
}

// askPlaceholders stand for the value of the flag that answers each question.
var askPlaceholders = map[bolting.Ask]string{
	bolting.AskTorque:      "T",
	bolting.AskPreload:     "F",
	bolting.AskBolt:        "SIZE-GRADE",
	bolting.AskCount:       "N",
	bolting.AskArrangement: "N",
}

func (r boltsResult) print(out *printer, plan bolting.Plan, procedure catalog.Procedure, unit units.TorqueUnit) {
	out.plain("%s", r.Part)
	for i, step := range procedure.Steps[:len(r.Steps)] {
		out.plain("%3d. %s. %s", i+1, step.Title, plan.Reword(step).Detail)
	}
	if len(plan.Groups) == 0 {
		out.line("The catalogue has no bolts for it: tighten it as its maker directs.")
	}
	for _, group := range plan.Groups {
		out.blank()
		printBoltGroup(out, group, unit)
	}
	if recheck := procedure.Recheck; recheck != nil {
		out.blank()
		out.line("Check the torque again after %g to %g hours under load.",
			float64(recheck.FromMinutes)/60, float64(recheck.UntilMinutes)/60)
	}
	if procedure.Nuts != nil {
		out.line("A nut may be put on %d times at most.", procedure.Nuts.MostUses)
	}
	for i, q := range r.Questions {
		if i == 0 {
			out.blank()
		}
		value := askPlaceholders[q.Ask]
		if q.Group != "" && len(r.Groups) > 1 && (q.Ask == bolting.AskCount || q.Ask == bolting.AskTorque) {
			value = q.Group + "=" + value
		}
		out.line("%s Give --%s %s", plan.Questions[i].Prompt, q.Ask, value)
	}
}

func printBoltGroup(out *printer, g bolting.Group, unit units.TorqueUnit) {
	what := []lang.Text{lang.T("count not known")}
	if g.Count > 0 {
		what[0] = lang.F("number of bolts|%d", g.Count)
	}
	if g.Size != "" {
		what = append(what, lang.F("size %s", g.Size))
	}
	if g.Torque != nil {
		what = append(what, lang.Verbatim(g.Setting(*g.Torque, unit)))
	}
	if g.Max != nil {
		what = append(what, lang.F("never above %s", g.Setting(*g.Max, unit)))
	}
	switch {
	case g.Count == 1:
	case g.Order == catalog.Circle:
		what = append(what, lang.T("round the circle, never crosswise; numbered clockwise"))
	default:
		what = append(what, lang.T("crosswise; numbered clockwise"))
	}
	out.plain("%s: %s", g.Name, lang.List(what))
	var rows [][]string
	for i, pass := range g.Passes {
		torque := "-"
		if pass.Torque != nil {
			torque = g.Setting(*pass.Torque, unit)
		}
		order := strings.Trim(fmt.Sprint(pass.Order), "[]")
		rows = append(rows, []string{fmt.Sprintf("  %d. %s", i+1, out.in(pass.Name)), torque, order})
	}
	out.table(rows)
	for _, note := range g.Notes {
		out.line("  Note: %s", note)
	}
	if g.Source != "" {
		out.line("  Source: %s", catalog.Cite(g.Source))
	}
}
