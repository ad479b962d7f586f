package logbook

import (
	"errors"

	"github.com/ncruces/go-sqlite3"
	_ "github.com/ncruces/go-sqlite3/driver"
)

// driverName is the name under which github.com/ncruces/go-sqlite3 registers itself with database/sql.
// It serves the browser, for which modernc.org/sqlite does not compile.
const driverName = "sqlite3"

// VFSName is the SQLite VFS through which every logbook is opened in a browser. This package brings none.
//
// Before it opens a logbook, the caller must register one over the browser's storage under this name, with
// Register of github.com/ncruces/go-sqlite3/vfs. It must offer locks and shared memory, because a logbook has
// several connections in WAL mode. [Open] also makes the folder and the empty file through package os,
// which works only if the page gives the Go runtime a globalThis.fs.
const VFSName = "aligntool"

// driverSettings is what this driver needs at the end of each data source name.
const driverSettings = "&vfs=" + VFSName

// resultCodeOf returns SQLite's primary result code in err, or 0 if err does not come from SQLite.
func resultCodeOf(err error) resultCode {
	// Each of the driver's three error types converts itself to an ErrorCode.
	code, _ := errors.AsType[sqlite3.ErrorCode](err)
	return resultCode(code)
}
