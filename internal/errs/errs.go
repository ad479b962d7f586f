// Package errs gives each error that a user may meet a message and a code. The message names the cause
// and the remedy. The code says whose fault it is, and [StatusOf] turns it into an answer.
package errs

import (
	"context"
	"errors"

	"aligntool/internal/lang"
)

// Code is the kind of an error.
type Code string

// The first four codes serve nearly every error. The rest exist because HTTP clients tell them apart.
const (
	// Invalid input will be refused however often it is sent.
	Invalid Code = "invalid"
	// NotFound means that a name or an address leads to nothing.
	NotFound Code = "not-found"
	// Conflict means that sound input does not fit the state that the record is in now.
	Conflict Code = "conflict"
	// Unavailable is a fault that may pass, so the same request is worth sending again.
	Unavailable Code = "unavailable"

	DiskFull     Code = "disk-full"
	Unauthorized Code = "unauthorized"
	Forbidden    Code = "forbidden"
	TooLarge     Code = "too-large"
	TooMany      Code = "too-many"
	WrongType    Code = "wrong-type"

	// Internal is the code of an error that has no words for the user.
	Internal Code = "internal"
)

// Status is how a failure is reported to an HTTP client and to a script.
type Status struct{ HTTP, Exit int }

// ExitError is the exit code of every error. Scripts rely on 1 and 3 meaning fail and incomplete.
const ExitError = 2

// StatusOf returns the HTTP status and the exit code for err. A fault that may pass is always 5xx.
func StatusOf(err error) Status {
	statuses := map[Code]int{
		Invalid: 400, Unauthorized: 401, Forbidden: 403, NotFound: 404, Conflict: 409, TooLarge: 413,
		WrongType: 415, TooMany: 429, Internal: 500, Unavailable: 503, DiskFull: 507,
	}
	return Status{HTTP: statuses[CodeOf(err)], Exit: ExitError}
}

type coded struct {
	code   Code
	text   lang.Text
	causes []error
}

func (e *coded) Error() string   { return e.text.EN }
func (e *coded) Text() lang.Text { return e.text }
func (e *coded) Unwrap() []error { return e.causes }

// New returns an error with a code and a message.
func New(code Code, text lang.Text) error { return &coded{code: code, text: text} }

// Errorf returns an error whose message is formatted as by [lang.F]. It wraps every error among args.
func Errorf(code Code, format lang.ID, args ...any) error {
	e := &coded{code: code, text: lang.F(format, args...)}
	for _, arg := range args {
		cause, ok := arg.(error)
		if !ok {
			continue
		}
		e.causes = append(e.causes, cause)
		// More words never change whose fault it is, nor turn a fault that may pass into a refusal.
		switch inner := CodeOf(cause); {
		case inner == DiskFull:
			e.code = DiskFull
		case MayPass(cause) && e.code != DiskFull:
			e.code = Unavailable
		case e.code == Invalid && inner != Internal:
			e.code = inner
		}
	}
	return e
}

// Invalidf returns an [Invalid] error, unless it wraps one with another code or a fault that may pass.
func Invalidf(format lang.ID, args ...any) error { return Errorf(Invalid, format, args...) }

// NotFoundf returns a [NotFound] error, unless it wraps a fault that may pass.
func NotFoundf(format lang.ID, args ...any) error { return Errorf(NotFound, format, args...) }

// Conflictf returns a [Conflict] error, unless it wraps a fault that may pass.
func Conflictf(format lang.ID, args ...any) error { return Errorf(Conflict, format, args...) }

// Unavailablef returns an [Unavailable] error.
func Unavailablef(format lang.ID, args ...any) error { return Errorf(Unavailable, format, args...) }

// WithCode returns err under another code, for a caller that knows better whose fault it is. Nil stays nil.
func WithCode(code Code, err error) error {
	if err == nil {
		return nil
	}
	return &coded{code: code, text: lang.Message(err), causes: []error{err}}
}

// CodeOf returns the outermost code in err's chain. An error with words for the user but no code is Invalid.
func CodeOf(err error) Code {
	if known, ok := errors.AsType[*coded](err); ok {
		return known.code
	}
	if _, ok := errors.AsType[lang.Error](err); ok {
		return Invalid
	}
	return Internal
}

// systemError is what the errors of files, sockets and deadlines have in common.
type systemError interface {
	error
	Timeout() bool
}

// MayPass reports whether err comes from the disk, the network or a device, and not from the request.
func MayPass(err error) bool {
	code := CodeOf(err)
	if code != Internal {
		return code == Unavailable || code == DiskFull
	}
	_, fromSystem := errors.AsType[systemError](err)
	return fromSystem || errors.Is(err, context.Canceled)
}
