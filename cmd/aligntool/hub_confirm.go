package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/account"
	"aligntool/internal/errs"
	"aligntool/internal/logbook"
	"aligntool/internal/sync"
)

func hubConfirmCommand() *cli.Command {
	return &cli.Command{
		Name:        "confirm",
		Usage:       "after a restore, let stations, readers and accounts back in",
		Description: "Without a name, it lists those that are waiting. The hub may be running.",
		ArgsUsage:   "[NAME...]",
		Flags: []cli.Flag{
			&cli.BoolFlag{Name: "all", Usage: "confirm all that are waiting", DisableDefaultText: true},
		},
		Action: confirmLogins,
	}
}

// confirmation names the stations, readers and accounts that were let back in, and those that were not.
type confirmation struct {
	Confirmed []string `json:"confirmed"`
	Waiting   []string `json:"waiting"`
}

func (c confirmation) print(out *printer) {
	if len(c.Confirmed) > 0 {
		out.line("Let back in: %s", strings.Join(c.Confirmed, ", "))
	}
	if len(c.Waiting) == 0 {
		out.line("Nothing is waiting to be confirmed.")
		return
	}
	out.line("Shut out until confirmed: %s", strings.Join(c.Waiting, ", "))
	out.line("The backup does not know who was revoked or removed since. Let the others in with 'aligntool hub confirm NAME', or with --all.")
}

// waitingLogin is a station, a reader or an account that a restored hub shuts out.
type waitingLogin struct {
	name     string
	isCalled func(string) bool
	confirm  func() error
}

func waitingLogins(tx *logbook.Tx) (all []waitingLogin, err error) {
	stations, err := sync.Unconfirmed(tx)
	if err != nil {
		return nil, err
	}
	for _, e := range stations {
		all = append(all, waitingLogin{e.Name, e.IsCalled, func() error { return sync.Confirm(tx, e.Login) }})
	}
	accounts, err := account.Unconfirmed(tx)
	for _, a := range accounts {
		all = append(all, waitingLogin{a.Name, a.IsCalled, func() error { return account.Confirm(tx, a.ID) }})
	}
	return all, err
}

// confirmNamed confirms those with these names, or all.
func confirmNamed(tx *logbook.Tx, names []string, all bool) (confirmation, error) {
	done := confirmation{Confirmed: []string{}, Waiting: []string{}}
	waiting, err := waitingLogins(tx)
	if err != nil {
		return done, err
	}
	for _, name := range names {
		if !slices.ContainsFunc(waiting, func(w waitingLogin) bool { return w.isCalled(name) }) {
			return done, errs.NotFoundf("%.80q is not waiting to be confirmed: 'aligntool hub confirm' lists those that are", name)
		}
	}
	for _, w := range waiting {
		if !all && !slices.ContainsFunc(names, w.isCalled) {
			done.Waiting = append(done.Waiting, w.name)
			continue
		}
		if err := w.confirm(); err != nil {
			return done, err
		}
		done.Confirmed = append(done.Confirmed, w.name)
	}
	return done, nil
}

func confirmLogins(c *cli.Context) error {
	return withHub(newInput(c), func(book *logbook.Logbook) error {
		var done confirmation
		err := book.Write(c.Context, func(tx *logbook.Tx) (err error) {
			done, err = confirmNamed(tx, c.Args().Slice(), c.Bool("all"))
			return err
		})
		if err != nil {
			return err
		}
		return emit(c, done, done.print)
	})
}

// distrustRestoredHub shuts everyone out if the logbook is a hub's, and names them.
func distrustRestoredHub(tx *logbook.Tx) (waiting []string, err error) {
	if isHub, err := tx.IsHub(); err != nil || !isHub {
		return nil, err
	}
	if err := errors.Join(sync.Distrust(tx), account.Distrust(tx)); err != nil {
		return nil, err
	}
	done, err := confirmNamed(tx, nil, false)
	return done.Waiting, err
}
