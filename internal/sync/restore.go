package sync

import (
	"slices"
	"strings"

	"aligntool/internal/logbook"
)

// restoration is what a hub remembers of having been restored. Its backup knows of no later revocation,
// so it trusts only the logins that were confirmed or enrolled since.
type restoration struct {
	Restored bool     `json:"restored"`
	Trusted  []string `json:"trusted,omitempty"`
}

const restorationSetting setting[restoration] = "restoration"

func (r restoration) distrusts(login string) bool {
	return r.Restored && login != hubLogin && !slices.Contains(r.Trusted, login)
}

// Distrust shuts out every station and reader of a hub that was just restored, each until it is confirmed.
func Distrust(tx *logbook.Tx) error { return restorationSetting.set(tx, restoration{Restored: true}) }

// Unconfirmed lists the stations and readers that wait to be confirmed or revoked.
func Unconfirmed(tx *logbook.Tx) ([]Enrolment, error) {
	all, err := Stations(tx)
	return slices.DeleteFunc(all, func(e Enrolment) bool { return !e.Unconfirmed }), err
}

// Confirm lets a login back in after a restore.
func Confirm(tx *logbook.Tx, login string) error {
	r, err := restorationSetting.get(tx)
	if err != nil || !r.distrusts(login) {
		return err
	}
	r.Trusted = append(r.Trusted, login)
	return restorationSetting.set(tx, r)
}

// IsCalled reports whether name is the enrolment's name or login, as a person might type it.
func (e Enrolment) IsCalled(name string) bool {
	name = tidyName(name)
	return e.Login == name || strings.EqualFold(e.Name, name)
}
