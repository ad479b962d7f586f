package job

import (
	"strings"

	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
)

// Standing is the one answer to "is it a pass?". Only StandingPass may be shown as a plain pass.
type Standing string

// The standings, gravest first. From StandingRejected on, the readings are within their limits.
const (
	StandingCancelled  Standing = "cancelled"
	StandingFail       Standing = "fail"
	StandingNotStarted Standing = "not-started"
	StandingIncomplete Standing = "incomplete"
	StandingRejected   Standing = "rejected"
	StandingSimulated  Standing = "simulated"
	StandingWarned     Standing = "warned"
	StandingDeviation  Standing = "deviation"
	StandingUnfinished Standing = "unfinished"
	StandingUnsigned   Standing = "unsigned"
	// StandingPass is a job that passed, is finished and signed, and has nothing against it.
	StandingPass Standing = "pass"
)

// Reservations lists every standing that applies, gravest first. If nothing is against the job, that is StandingPass alone.
func (s Summary) Reservations() (all []Standing) {
	for _, rule := range []struct {
		standing Standing
		applies  bool
	}{
		{StandingCancelled, s.Status == StatusCancelled},
		{StandingFail, s.Verdict == tolerance.Fail},
		{StandingNotStarted, s.Status == StatusPlanned || s.Status == StatusWithdrawn},
		{StandingIncomplete, s.Verdict != tolerance.Pass && s.Verdict != tolerance.Fail},
		{StandingRejected, s.Status == StatusRejected},
		{StandingSimulated, s.Simulated},
		{StandingWarned, s.Warned},
		{StandingDeviation, s.DeviationStands},
		{StandingUnfinished, s.StepsDone < s.Steps},
		{StandingUnsigned, s.Status == StatusOpen},
	} {
		if rule.applies {
			all = append(all, rule.standing)
		}
	}
	if all == nil {
		return []Standing{StandingPass}
	}
	return all
}

// Standing returns how the job stands.
func (j *Job) Standing() Standing { return j.Summary().Standing }

// Label is the standing for people.
func (s Standing) Label() lang.Text {
	return map[Standing]lang.Text{
		StandingCancelled:  lang.T("Cancelled"),
		StandingFail:       lang.T("Fail"),
		StandingNotStarted: lang.T("Not started"),
		StandingIncomplete: lang.T("Incomplete"),
		StandingRejected:   lang.T("In limits, sent back"),
		StandingSimulated:  lang.T("In limits, simulated"),
		StandingWarned:     lang.T("In limits, with warnings"),
		StandingDeviation:  lang.T("In limits, with a deviation"),
		StandingUnfinished: lang.T("In limits, unfinished"),
		StandingUnsigned:   lang.T("In limits, unsigned"),
		StandingPass:       lang.T("Pass"),
	}[s]
}

// Blocked reports whether the readings are within their limits, but finishing and signing would not make a clean pass.
func (s Standing) Blocked() bool {
	return s == StandingRejected || s == StandingSimulated || s == StandingWarned || s == StandingDeviation
}

// Headline is the first word about the job in a terminal: its verdict, unless that would be a plain
// pass for a job that is blocked, or the job is cancelled.
func (s Summary) Headline() lang.Text {
	if !s.Standing.Blocked() && s.Standing != StandingCancelled {
		return s.Verdict.Label()
	}
	return lang.Compose(func(code lang.Code) string { return strings.ToUpper(s.Standing.Label().In(code)) })
}
