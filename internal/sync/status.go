package sync

import (
	"time"

	"aligntool/internal/lang"
	"aligntool/internal/logbook"
)

// Status is how far a station's entries have got.
type Status struct {
	Joined      bool      `json:"joined"`
	Name        string    `json:"name,omitempty"`
	Station     string    `json:"station"`
	Brokers     []string  `json:"brokers,omitempty"`
	Confirmed   int64     `json:"confirmed"`
	Waiting     int64     `json:"waiting"`
	ConfirmedAt time.Time `json:"confirmed_at,omitzero"`
	// Forked means that the hub holds entries of this station that it lacks: it was restored or copied.
	Forked     bool `json:"forked"`
	ClockWrong bool `json:"clock_wrong"`
	// Connected and Error are known only to a [Station].
	Connected bool      `json:"connected"`
	Error     lang.Text `json:"error,omitzero"`
}

// ReadStatus returns a station's status as its logbook records it.
func ReadStatus(tx *logbook.Tx) (Status, error) {
	m, err := membershipSetting.get(tx)
	if err != nil {
		return Status{}, err
	}
	p, err := progressSetting.get(tx)
	if err != nil {
		return Status{}, err
	}
	heads, err := tx.Heads(logbook.Chain{Station: tx.Station()})
	return Status{
		Joined:      m.Login != "",
		Name:        m.Name,
		Station:     tx.Station(),
		Brokers:     m.Broker.URLs,
		Confirmed:   p.Confirmed.Seq,
		Waiting:     furthest(heads).Seq - p.Confirmed.Seq,
		ConfirmedAt: p.ConfirmedAt,
		Forked:      p.Diverged,
		ClockWrong:  p.ClockWrong,
	}, err
}

// Warnings says what the person at the station should know, apart from errors.
func (s Status) Warnings() (warnings []lang.Text) {
	if s.Forked {
		warnings = append(warnings, lang.T(
			"The hub has entries from this station that are not here: this data folder was restored from a backup or copied. The hub keeps both histories."))
	}
	if s.ClockWrong {
		warnings = append(warnings, lang.T("This device's clock differs from the hub's: set it."))
	}
	return warnings
}
