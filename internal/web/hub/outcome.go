package hub

import (
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
)

// outcome is a job's result as a tone, a shape and a few words. Only a clean pass is green or says "Pass".
type outcome struct {
	Tone, Icon string
	Label      lang.Text
}

func outcomeOf(s job.Summary) outcome {
	switch {
	case s.Verdict == tolerance.Fail:
		return outcome{"fail", "cross", lang.T("Fail")}
	case s.Status == job.Planned, s.Status == job.Withdrawn:
		return outcome{"incomplete", "clock", lang.T("Not started")}
	case s.Verdict != tolerance.Pass:
		return outcome{"incomplete", "question", lang.T("Incomplete")}
	case s.CleanPass() && s.Marginal:
		return outcome{"warn", "check", lang.T("Pass, marginal")}
	case s.CleanPass():
		return outcome{"pass", "check", lang.T("Pass")}
	case s.Status == job.Rejected:
		return outcome{"warn", "warning", lang.T("In limits, sent back")}
	case s.StepsDone < s.Steps:
		return outcome{"warn", "warning", lang.T("In limits, unfinished")}
	case s.Status == job.Open:
		return outcome{"warn", "warning", lang.T("In limits, unsigned")}
	case s.Simulated:
		return outcome{"simulated", "flask", lang.T("In limits, simulated")}
	case s.DeviationStands:
		return outcome{"warn", "warning", lang.T("In limits, with a deviation")}
	}
	return outcome{"warn", "warning", lang.T("In limits, with warnings")}
}
