//go:build !js

package logbook

import (
	"errors"

	"modernc.org/sqlite"
)

// driverName is the name under which modernc.org/sqlite registers itself with database/sql.
const driverName = "sqlite"

// driverSettings is what this driver needs at the end of each data source name.
const driverSettings = ""

// resultCodeOf returns SQLite's primary result code in err, or 0 if err does not come from SQLite.
func resultCodeOf(err error) resultCode {
	failure, ok := errors.AsType[*sqlite.Error](err)
	if !ok {
		return 0
	}
	return resultCode(failure.Code() & 0xff) // The higher bits are the extended code.
}
