package main

import (
	"github.com/urfave/cli/v2"

	"aligntool/internal/bolting"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func jobBoltsCommand() *cli.Command {
	return &cli.Command{
		Name: "bolts", Usage: "show a job's bolt checklist, and give the figures that no catalogue does", ArgsUsage: "TAG",
		Flags: append([]cli.Flag{byFlag()}, answerFlags()...), Action: runJobBolts,
	}
}

func runJobBolts(c *cli.Context) error {
	in := newInput(c)
	return withJob(in, in.args("TAG")[0], func(j *activeJob) error {
		answers := in.boltAnswers()
		unit := in.torqueUnit()
		if in.err != nil {
			return in.err
		}
		if len(answers) > 0 {
			if err := j.apply(answers...); err != nil {
				return err
			}
		}
		return emit(c, checklistOf(j.Job), func(out *printer) {
			for _, group := range j.AllBolts() {
				printBoltGroup(out, group.Group, unit)
				for _, question := range group.Questions {
					out.line("  To answer with --%s: %s", question.Ask, question.Prompt)
				}
				out.line("  Group %s: %s", group.ID, boltsState(group))
				out.blank()
			}
			printNextBolt(out, j.Job, "", unit)
		})
	})
}

type checklist struct {
	Groups []checklistGroup `json:"groups"`
}

type checklistGroup struct {
	ID        string          `json:"id"`
	Name      string          `json:"name"`
	Complete  bool            `json:"complete"`
	Questions []bolting.Ask   `json:"questions,omitempty"`
	Next      *checklistMark  `json:"next"`
	Marks     []checklistMark `json:"marks"`
}

type checklistMark struct {
	Pass       int           `json:"pass"`
	Bolt       int           `json:"bolt"`
	State      bolting.State `json:"state"`
	TargetNm   *float64      `json:"target_nm"`
	TorqueNm   *float64      `json:"torque_nm"`
	OutOfOrder bool          `json:"out_of_order,omitempty"`
	Actions    []string      `json:"actions,omitempty"`
	WholePass  bool          `json:"whole_pass,omitempty"`
}

func checklistOf(j *job.Job) checklist {
	list := checklist{Groups: []checklistGroup{}}
	for _, group := range j.AllBolts() {
		mark := func(m bolting.Mark) checklistMark {
			return checklistMark{
				Pass: m.Pass, Bolt: m.Bolt, State: m.State, TargetNm: inNm(group.Passes[m.Pass-1].Torque),
				TorqueNm: inNm(m.Torque), OutOfOrder: m.OutOfOrder, Actions: m.Actions, WholePass: m.WholePass,
			}
		}
		row := checklistGroup{ID: group.ID, Name: group.Name.EN, Complete: group.Complete, Marks: []checklistMark{}}
		for _, question := range group.Questions {
			row.Questions = append(row.Questions, question.Ask)
		}
		for _, m := range group.Marks {
			row.Marks = append(row.Marks, mark(m))
		}
		if group.Next != nil {
			row.Next = new(mark(*group.Next))
		}
		list.Groups = append(list.Groups, row)
	}
	return list
}

func boltsState(group job.BoltGroup) lang.Text {
	switch {
	case group.Complete:
		return lang.T("bolts|complete")
	case group.Next == nil:
		return lang.T("waiting for an answer")
	}
	return lang.F("at bolt %d in stage %d of %d", group.Next.Bolt, group.Next.Pass, len(group.Passes))
}

func printNextBolt(out *printer, j *job.Job, name string, unit units.TorqueUnit) {
	group, err := j.BoltsToWorkOn(name)
	switch {
	case err != nil || group.Complete:
		out.line("No bolts are left here.")
		return
	case group.Next == nil:
		out.line("Next: %s, waiting for an answer; see 'aligntool job bolts %s'.", group.Name, j.ID)
		return
	}
	next := group.Next
	pass := group.Passes[next.Pass-1]
	task := pass.Name
	if pass.Torque != nil {
		task = lang.List([]lang.Text{pass.Name, lang.Verbatim(group.Setting(*pass.Torque, unit))})
	}
	bolt := lang.F("%s, BOLT %d, stage %d of %d: %s", group.Name, next.Bolt, next.Pass, len(group.Passes), task)
	switch next.State {
	case bolting.Under:
		out.line("Next: %s; %s was UNDER, so tighten it again.", bolt, next.Torque.Format(unit))
	case bolting.Over:
		out.line("Next: %s; %s was OVER: record what you did with 'aligntool job bolt %s --action TEXT'.",
			bolt, next.OverTorque.Format(unit), j.ID)
	default:
		out.line("Next: %s.", bolt)
	}
}
