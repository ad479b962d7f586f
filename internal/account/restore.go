package account

import (
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/logbook"
)

// unconfirmedMark comes before the password hash of an account that waits to be confirmed.
// An earlier release then matches no password to it, and a new password removes it.
const unconfirmedMark = "unconfirmed:"

// ErrUnconfirmed is the answer to the right password of an account that waits to be confirmed.
var ErrUnconfirmed = errs.Errorf(errs.Forbidden,
	"the hub was restored from a backup: ask whoever runs it to confirm your account with 'aligntool hub confirm'")

// Distrust ends every session and link of a hub that was just restored, and shuts each account out until it is confirmed.
// The backup does not know who was removed since.
func Distrust(tx *logbook.Tx) error {
	if _, err := tx.SQL().Exec(`DELETE FROM account_tokens`); err != nil {
		return err
	}
	_, err := tx.SQL().Exec(`UPDATE accounts SET password = ?1 || password
		WHERE password <> '' AND instr(password, ?1) = 0`, unconfirmedMark)
	return err
}

// Unconfirmed lists the accounts that wait to be confirmed or removed.
func Unconfirmed(tx *logbook.Tx) ([]Account, error) {
	all, err := accounts(tx, `ORDER BY login`)
	return slices.DeleteFunc(all, func(a Account) bool { return !a.Unconfirmed }), err
}

// Confirm lets an account sign in again, with the password that it had at the time of the backup.
func Confirm(tx *logbook.Tx, id int64) error {
	_, err := tx.SQL().Exec(`UPDATE accounts SET password = replace(password, ?, '') WHERE id = ?`, unconfirmedMark, id)
	return err
}

// IsCalled reports whether name is one with which the account signs in.
func (a Account) IsCalled(name string) bool { return loginOf(a.Name) == loginOf(name) }
