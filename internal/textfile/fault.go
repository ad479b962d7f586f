package textfile

import (
	"errors"
	"runtime"
	"syscall"

	"aligntool/internal/errs"
)

// Windows has its own numbers for a full disk: ERROR_HANDLE_DISK_FULL and ERROR_DISK_FULL.
const (
	windowsHandleDiskFull syscall.Errno = 39
	windowsDiskFull       syscall.Errno = 112
)

// DiskFault gives an error of the file system its code: [errs.DiskFull] if there is no room, and otherwise
// [errs.Unavailable]. Nil, an error that has a code, and one from elsewhere are returned as they are.
func DiskFault(err error) error {
	number, fromSystem := errors.AsType[syscall.Errno](err)
	if !fromSystem || errs.CodeOf(err) != errs.Internal {
		return err
	}
	if meansFull(number) {
		return errs.Errorf(errs.DiskFull, "the disk is full (%w): free some space and try again", err)
	}
	return errs.WithCode(errs.Unavailable, err)
}

func meansFull(number syscall.Errno) bool {
	if runtime.GOOS == "windows" {
		return number == windowsHandleDiskFull || number == windowsDiskFull
	}
	return number == syscall.ENOSPC || number == syscall.EDQUOT
}
