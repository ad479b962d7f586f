package main

import (
	"cmp"
	"errors"
	"io/fs"
	"strings"

	"github.com/urfave/cli/v2"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// languageFlag is --lang. Every command has it, and some give it a further meaning, which usage explains.
func languageFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "lang", Usage: usage + ": " + strings.Join(languageCodes(), " or ")}
}

func languageCodes() (codes []string) {
	for _, code := range lang.Languages() {
		codes = append(codes, string(code))
	}
	return codes
}

// language is the one that --lang names, or else English. The environment's locale has no say,
// so that a script reads the same words on every computer.
func (line *commandLine) language() (lang.Code, error) {
	name, given := line.values["lang"]
	if !given {
		return lang.English, nil
	}
	code, err := lang.Parse(name)
	if err != nil {
		return lang.English, errs.Invalidf("--%s: %w", "lang", err)
	}
	return code, nil
}

// languageOf is the language of a running command. An unknown one was refused before it began.
func languageOf(c *cli.Context) lang.Code {
	code, _ := lang.Parse(c.String("lang"))
	return cmp.Or(code, lang.English)
}

// arranged lays texts and figures out by a format that has no words, and so stays out of the catalogues.
func arranged(layout string, args ...any) lang.Text { return lang.F(lang.ID(layout), args...) }

// glossed keeps an English wording that is fixed elsewhere, such as a keyword or a library's error,
// and shows its meaning in every other language.
func glossed(english string, meaning lang.Text) lang.Text {
	return lang.Compose(func(code lang.Code) string {
		if code == lang.English {
			return english
		}
		return meaning.In(code)
	})
}

// glossedError gives a library's error a translation, and leaves its English as it is.
type glossedError struct {
	error
	meaning lang.Text
}

func (e glossedError) Text() lang.Text { return glossed(e.Error(), e.meaning) }
func (e glossedError) Unwrap() error   { return e.error }

// allOf joins words that are not translated: "--port and --values".
func allOf(words []string) lang.Text {
	var items []lang.Text
	for _, word := range words {
		items = append(items, lang.Verbatim(word))
	}
	return lang.JoinWith(lang.T("between flags| and "), items...)
}

// flagError translates the flag library's errors, which differ only in their words.
func flagError(err error) error {
	reason, subject, _ := strings.Cut(err.Error(), ": ")
	var meaning lang.Text
	switch {
	case reason == "flag provided but not defined":
		meaning = lang.F("there is no flag -%s", subject)
	case reason == "flag needs an argument":
		meaning = lang.F("%s needs a value", subject)
	case reason == "bad flag syntax":
		meaning = lang.F("%s is not written like a flag", subject)
	case reason == "Cannot use two forms of the same flag":
		meaning = lang.F("one flag is given under two names: %s", subject)
	case strings.HasPrefix(reason, "invalid boolean value"):
		meaning = lang.F("%s takes no value", "-"+reason[strings.LastIndex(reason, " ")+1:])
	default:
		return err
	}
	return glossedError{err, meaning}
}

// fileError translates the system's usual reasons for not opening a file. Other errors stay as they are.
func fileError(err error) error {
	failed, ok := errors.AsType[*fs.PathError](err)
	if _, translated := errors.AsType[lang.Error](err); translated || !ok {
		return err
	}
	var meaning lang.Text
	switch {
	case errors.Is(err, fs.ErrNotExist):
		meaning = lang.F("%s or its folder does not exist", failed.Path)
	case errors.Is(err, fs.ErrExist):
		meaning = lang.F("%s exists already", failed.Path)
	case errors.Is(err, fs.ErrPermission):
		meaning = lang.F("there is no permission to use %s", failed.Path)
	default:
		return err
	}
	return glossedError{err, meaning}
}
