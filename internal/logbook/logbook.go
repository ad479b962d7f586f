// Package logbook is an append-only, hash-chained log in one SQLite file that
// several processes may use at once. It does not know what its entries mean.
package logbook

import (
	"context"
	"crypto/ed25519"
	"crypto/sha256"
	"database/sql"
	"encoding/base32"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/textfile"
)

// FileName is the logbook's name in a data folder.
const FileName = "logbook.db"

// Logbook is an open logbook, safe for concurrent use.
type Logbook struct {
	// Clock is read once per transaction. Replace it before the logbook is shared.
	Clock func() time.Time

	path       string
	key        ed25519.PrivateKey
	station    string
	writer     *sql.DB // It has one connection, so that this process's writers queue here and not in SQLite.
	readers    *sql.DB
	statements map[string]*sql.Stmt // These are prepared on the writer, by their text.
	checked    checked

	mu    sync.Mutex
	grown chan struct{} // It is closed and replaced when this process adds entries.
}

// Open opens the logbook in a data folder, creating both if need be.
func Open(ctx context.Context, dir string) (*Logbook, error) {
	path := filepath.Join(dir, FileName)
	if err := create(path); err != nil {
		return nil, errs.Unavailablef("cannot create the logbook (%w): choose a data folder that you may write to",
			textfile.DiskFault(err))
	}
	return open(ctx, path)
}

// create makes the file itself because it will hold keys, and SQLite would let everyone read it.
func create(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return err
	}
	// An existing file must not be opened: closing it would drop the locks that SQLite holds on it in this process.
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return nil
	}
	if err != nil {
		return err
	}
	defer textfile.SyncFolder(filepath.Dir(path))
	return file.Close()
}

// OpenExisting is Open, except that it creates nothing and returns [ErrMissing] instead.
func OpenExisting(ctx context.Context, dir string) (*Logbook, error) {
	path := filepath.Join(dir, FileName)
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, errs.NotFoundf("%w in %s: check the data folder", ErrMissing, dir)
	}
	return open(ctx, path)
}

func open(ctx context.Context, path string) (*Logbook, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	b := &Logbook{Clock: time.Now, path: path, grown: make(chan struct{}), statements: map[string]*sql.Stmt{}}
	if b.writer, err = sql.Open(driverName, dsn(path, writerSettings)); err != nil {
		return nil, err
	}
	if b.readers, err = sql.Open(driverName, dsn(path, readerSettings)); err != nil {
		return nil, errors.Join(err, b.writer.Close())
	}
	b.writer.SetMaxOpenConns(1)
	b.readers.SetMaxIdleConns(4)
	if err := b.start(ctx); err != nil {
		_ = b.Close()
		return nil, b.explain(err)
	}
	return b, nil
}

const (
	readerSettings = "mode=rw&_pragma=busy_timeout(30000)&_pragma=query_only(1)"
	writerSettings = "mode=rw&_pragma=busy_timeout(30000)&_pragma=synchronous(FULL)&_pragma=fullfsync(1)" +
		"&_pragma=foreign_keys(1)&_pragma=recursive_triggers(1)&_pragma=cache_size(-8000)" +
		"&_pragma=wal_autocheckpoint(4000)&_pragma=journal_size_limit(33554432)&_txlock=immediate"
)

func dsn(absolutePath, settings string) string {
	path := "/" + strings.TrimPrefix(filepath.ToSlash(absolutePath), "/") // C:/x becomes /C:/x
	return (&url.URL{Scheme: "file", Path: path, RawQuery: settings + driverSettings}).String()
}

func (b *Logbook) start(ctx context.Context) error {
	if err := b.migrate(ctx); err != nil {
		return err
	}
	var seed []byte
	if err := b.writer.QueryRowContext(ctx, `SELECT seed FROM identity`).Scan(&seed); err != nil {
		return err
	}
	if len(seed) != ed25519.SeedSize {
		return b.damaged()
	}
	b.key = ed25519.NewKeyFromSeed(seed)
	b.station = StationID(b.key.Public().(ed25519.PublicKey))
	for _, query := range []string{selectBranches, insertEntry, updateHead, selectKey, insertKey} {
		statement, err := b.writer.PrepareContext(ctx, query)
		if err != nil {
			return err
		}
		b.statements[query] = statement
	}
	state, err := b.readEditState(ctx)
	b.checked.observe(state)
	return err
}

// Close waits for queries under way and closes the file.
func (b *Logbook) Close() error { return errors.Join(b.readers.Close(), b.writer.Close()) }

// Dir returns the data folder as an absolute path.
func (b *Logbook) Dir() string { return filepath.Dir(b.path) }

// Station is the id under which this logbook writes. It never changes.
func (b *Logbook) Station() string { return b.station }

// Key is the signing key from which [Logbook.Station] derives.
func (b *Logbook) Key() ed25519.PrivateKey { return b.key }

// StationID is the id of the holder of a key, so that nobody can claim another's.
func StationID(key ed25519.PublicKey) string {
	sum := sha256.Sum256(key)
	return strings.ToLower(base32.StdEncoding.EncodeToString(sum[:10]))
}

// otherProcessPoll is how soon Wait notices what another process wrote.
const otherProcessPoll = 200 * time.Millisecond

// Wait blocks until the logbook has grown past a position, through any process, and returns the new one.
func (b *Logbook) Wait(ctx context.Context, after Position) (Position, error) {
	for {
		b.mu.Lock()
		grown := b.grown
		b.mu.Unlock()
		now, err := Get(ctx, b, (*Tx).Position)
		if err != nil {
			return after, err
		}
		if now > after {
			return now, nil
		}
		select {
		case <-grown:
		case <-time.After(otherProcessPoll):
		case <-ctx.Done():
			return after, ctx.Err()
		}
	}
}

func (b *Logbook) wake() {
	b.mu.Lock()
	defer b.mu.Unlock()
	close(b.grown)
	b.grown = make(chan struct{})
}
