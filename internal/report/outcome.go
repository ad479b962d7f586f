package report

import (
	"aligntool/internal/job"
	"aligntool/internal/lang"
)

// Outcome is a job's standing as a tone, a shape and a few words. Only a clean pass is green or says "Pass".
type Outcome struct {
	Tone, Icon string
	Label      lang.Text
}

// OutcomeOf dresses a job's standing for a page.
func OutcomeOf(s job.Summary) Outcome {
	outcome := Outcome{Tone: "warn", Icon: "warning", Label: s.Standing.Label()}
	switch s.Standing {
	case job.StandingFail:
		outcome.Tone, outcome.Icon = "fail", "cross"
	case job.StandingNotStarted:
		outcome.Tone, outcome.Icon = "incomplete", "clock"
	case job.StandingCancelled:
		outcome.Tone, outcome.Icon = "incomplete", "cross"
	case job.StandingIncomplete:
		outcome.Tone, outcome.Icon = "incomplete", "question"
	case job.StandingSimulated:
		outcome.Tone, outcome.Icon = "simulated", "flask"
	case job.StandingPass:
		outcome.Tone, outcome.Icon = "pass", "check"
		if s.Marginal {
			outcome.Tone = "warn"
			outcome.Label = lang.T("Pass, marginal")
		}
	}
	return outcome
}
