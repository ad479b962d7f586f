package job

import (
	"cmp"
	"slices"
	"time"

	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// Summary is a job as lists show it.
type Summary struct {
	ID      string            `json:"id"`
	Tag     string            `json:"tag"`
	Part    string            `json:"part"`
	Kind    Kind              `json:"kind,omitempty"`
	Verdict tolerance.Verdict `json:"verdict"`
	Status  Status            `json:"status"`
	// Standing is the one answer to "is it a pass?", and CleanPass the one field to go by before running the machine.
	Standing    Standing    `json:"standing"`
	CleanPass   bool        `json:"clean_pass"`
	RPM         units.Speed `json:"rpm"`
	Site        string      `json:"site"`
	OrderNumber string      `json:"order_number,omitempty"`
	Customer    string      `json:"customer,omitempty"`
	Description string      `json:"description,omitempty"`
	By          string      `json:"by"` // who signed it, or else who opened it
	Date        string      `json:"date"`
	Updated     time.Time   `json:"updated"`
	Station     string      `json:"station"`

	StepsDone int `json:"steps_done"`
	Steps     int `json:"steps"`

	Simulated bool `json:"simulated"`
	// Typed and Imported say that some value which stands did not come from an instrument.
	Typed    bool `json:"typed"`
	Imported bool `json:"imported"`
	// Marginal says that a check passed within one gauge count of its limit.
	Marginal bool `json:"marginal"`
	// Doubted says that a question about the input is open.
	Doubted   bool `json:"doubted"`
	Warned    bool `json:"warned"` // see [Job.Warnings]
	Deviation bool `json:"deviation"`
	// DeviationStands is false if only a signature that has been lifted had one.
	DeviationStands    bool `json:"deviation_stands"`
	CalibrationOverdue bool `json:"calibration_overdue"`
	Forked             bool `json:"forked"`
	// RecheckOpen says that the installation is signed or running, and its re-check still to be done.
	RecheckOpen bool `json:"recheck_open"`
	// RecheckDue and RecheckOverdue are set once the machine has run.
	RecheckDue     time.Time `json:"recheck_due,omitzero"`
	RecheckOverdue time.Time `json:"recheck_overdue,omitzero"`
}

// Summary is the job as lists show it.
func (j *Job) Summary() Summary {
	summary := Summary{
		ID: j.ID, Tag: j.Tag, Part: j.PartName(), Verdict: j.Verdict, Status: j.Status, RPM: j.RPM, Site: j.Site,
		By: j.Opened.By, Date: j.Day(), Updated: j.Updated(), Station: j.Station, StepsDone: j.StepsDone(), Steps: len(j.Steps),
		Simulated: j.Simulated(), Deviation: len(j.Deviations) > 0, Forked: j.Forked,
		Typed: j.hasSource(SourceTyped), Imported: j.hasSource(SourceImported), Warned: len(j.Warnings()) > 0,
		CalibrationOverdue: slices.ContainsFunc(j.Instruments(), func(u UsedInstrument) bool { return u.Overdue }),
	}
	if j.Signature != nil {
		summary.By, summary.DeviationStands = j.Signature.By, j.Signature.Deviation != ""
	}
	summary.Marginal = j.marginal()
	summary.Doubted = len(j.Doubts()) > 0
	summary.Kind = cmp.Or(j.Kind, KindInstall)
	summary.OrderNumber = j.OrderNumber
	summary.Customer = j.Customer
	summary.Description = j.Description
	if r := j.Recheck; r != nil {
		summary.RecheckOpen = r.Done == nil && j.Cancellation == nil && (j.Signature != nil || r.Started != nil)
		summary.RecheckDue, summary.RecheckOverdue = r.Due, r.Overdue
	}
	summary.Standing = summary.Reservations()[0]
	summary.CleanPass = summary.Standing == StandingPass
	return summary
}

func (j *Job) hasSource(kind SourceKind) bool {
	return slices.ContainsFunc(j.Log, func(r Record) bool { return r.Voided == nil && r.Source() != nil && r.Source().Kind == kind })
}

// Recheck is how an open re-check stands at a time, and empty if none is open.
func (s Summary) Recheck(now time.Time) RecheckState {
	if !s.RecheckOpen {
		return ""
	}
	return (&Recheck{Due: s.RecheckDue, Overdue: s.RecheckOverdue}).State(now)
}
