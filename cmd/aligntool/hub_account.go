package main

import (
	"bufio"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"aligntool/internal/account"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
)

func hubAccountCommand() *cli.Command {
	return &cli.Command{
		Name:        "account",
		Usage:       "set a forgotten password, or add an account for the hub's pages",
		Description: "The password is asked for, or read as one line of standard input. The account's browsers are signed out. The hub may be running.",
		ArgsUsage:   "NAME",
		Flags:       []cli.Flag{&cli.StringFlag{Name: "role", Usage: "`ROLE` is supervisor or read-only (default: as it is; supervisor for a new account)"}},
		Action:      putAccount,
	}
}

func putAccount(c *cli.Context) error {
	in := newInput(c)
	name := in.args("NAME")[0]
	role := parsed(in, "role", account.ParseRole)
	return withHub(in, func(book *logbook.Logbook) error {
		password, err := readPassword(c)
		if err != nil {
			return err
		}
		saved, err := account.NewStore(book).Put(c.Context, name, role, password)
		if err != nil {
			return err
		}
		return emit(c, saved, func(out *printer) {
			if saved.SignedIn.IsZero() {
				out.line("%s can now sign in for the first time, as %s.", saved.Name, roleText(saved.Role))
			} else {
				out.line("%s (%s) has the new password.", saved.Name, roleText(saved.Role))
			}
		})
	})
}

func readPassword(c *cli.Context) (string, error) {
	terminal, isFile := c.App.Reader.(*os.File)
	if !isFile || !term.IsTerminal(int(terminal.Fd())) {
		line, err := bufio.NewReader(io.LimitReader(c.App.Reader, 4<<10)).ReadString('\n')
		if errors.Is(err, io.EOF) {
			err = nil
		}
		return strings.TrimPrefix(strings.TrimRight(line, "\r\n"), "\ufeff"), err
	}
	password, err := askUnseen(c, terminal, "New password: ")
	if err != nil {
		return "", err
	}
	if again, err := askUnseen(c, terminal, "The same again: "); err != nil {
		return "", err
	} else if again != password {
		return "", errs.Invalidf("the two passwords differ, so nothing was changed")
	}
	return password, nil
}

// askUnseen reads in raw mode, where Ctrl+C ends the question and the terminal gets its echo back.
func askUnseen(c *cli.Context, terminal *os.File, prompt lang.ID) (string, error) {
	before, err := term.MakeRaw(int(terminal.Fd()))
	if err != nil {
		return "", err
	}
	defer func() { _ = term.Restore(int(terminal.Fd()), before) }()
	answer, err := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{terminal, c.App.ErrWriter}, "").ReadPassword(progress(c).words(prompt))
	if err != nil {
		return "", errs.Invalidf("no password was given (%w), so nothing was changed", err)
	}
	return answer, nil
}

func hubAccountsCommand() *cli.Command {
	return &cli.Command{Name: "accounts", Usage: "list who may sign in to the hub's pages", Action: listAccounts}
}

func listAccounts(c *cli.Context) error {
	in := newInput(c)
	in.args()
	return withHub(in, func(book *logbook.Logbook) error {
		all, err := account.NewStore(book).All(c.Context)
		if err != nil {
			return err
		}
		return emit(c, all, func(out *printer) {
			rows := [][]string{{out.words("Name"), out.words("Role"), out.words("Last signed in")}}
			for _, a := range all {
				rows = append(rows, []string{a.Name, out.in(roleText(a.Role)), out.in(momentText(a.SignedIn))})
			}
			out.table(rows)
		})
	})
}

func roleText(role account.Role) lang.Text { return glossed(string(role), role.Label()) }
