// Package broker embeds nats-server as an MQTT broker. No other package touches nats-server.
package broker

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/textfile"
)

// Config describes a broker.
type Config struct {
	Host string
	Port int         // Port 0 picks a free one.
	TLS  *tls.Config // If it is nil, the broker speaks plain TCP.
	// StoreDir holds sessions and retained messages. It is emptied whenever it cannot be trusted.
	StoreDir string
	// Authorize returns the MQTT topic filters that a login may use, with none to subscribe to if it is refused.
	// It is asked again now and then while the client stays, so that a revoked one is put out.
	Authorize func(user, password string) (publish, subscribe []string)
	Log       *slog.Logger
	// MaxQueueBytes is how much may wait for an absent client before the store is emptied. If it is 0, 256 MB may.
	MaxQueueBytes uint64
}

const (
	checkInterval = 2 * time.Second
	// maxRestartPause spaces out the restarts on a disk that keeps filling.
	maxRestartPause = 30 * time.Second
	// minFreeBytes must fit on the disk before a restart is tried.
	minFreeBytes = 1 << 20
	// cleanMarker is a file in the store that exists only while the store can be trusted.
	cleanMarker = "stopped-cleanly"
)

// Broker is a running broker. If its store fails, it starts again with an empty one as soon as it can.
type Broker struct {
	config Config
	stop   context.CancelFunc
	done   sync.WaitGroup

	mu      sync.Mutex
	fault   error
	running *instance // It is the last one that was started.
	ids     clientIDs
}

// Start returns once the broker accepts clients.
func Start(config Config) (*Broker, error) {
	if os.Remove(filepath.Join(config.StoreDir, cleanMarker)) != nil {
		if err := os.RemoveAll(config.StoreDir); err != nil {
			return nil, textfile.DiskFault(err)
		}
	}
	first, err := startInstance(config)
	if err != nil {
		return nil, err
	}
	config.Port = first.options.MQTT.Port
	ctx, stop := context.WithCancel(context.Background())
	b := &Broker{config: config, stop: stop, running: first, ids: readClientIDs(config.StoreDir)}
	b.done.Go(func() { b.supervise(ctx, first) })
	return b, nil
}

// Port is where the broker listens.
func (b *Broker) Port() int { return b.config.Port }

// Fault says why the broker is down, or is nil while it runs.
func (b *Broker) Fault() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.fault
}

func (b *Broker) setFault(err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.fault = err
}

// Close drops every client and stops.
func (b *Broker) Close() {
	b.stop()
	b.done.Wait()
}

func (b *Broker) supervise(ctx context.Context, running *instance) {
	var pause time.Duration
	for running != nil {
		began := time.Now()
		fault := b.watch(ctx, running)
		if fault == nil {
			b.mu.Lock()
			b.noteClientIDs()
			b.mu.Unlock()
			if running.stop() {
				// Without the marker, results are only published again.
				_ = os.WriteFile(filepath.Join(b.config.StoreDir, cleanMarker), nil, 0o600)
			}
			return
		}
		b.setFault(fault)
		b.config.Log.Warn("the broker has stopped", "error", fault)
		running.stop()
		if time.Since(began) > maxRestartPause {
			pause = 0
		}
		running = b.restart(ctx, pause)
		pause = min(2*pause+checkInterval, maxRestartPause)
	}
}

// watch returns the reason for which an instance must be replaced, or nil once ctx ends.
func (b *Broker) watch(ctx context.Context, running *instance) error {
	for {
		select {
		case <-ctx.Done():
			return nil
		case cause := <-running.faults:
			return errs.Unavailablef(
				"the broker cannot write to %s (%w): free some disk space, and it will start again by itself",
				b.config.StoreDir, cause)
		case <-time.After(checkInterval):
		}
		running.putOutRevoked()
		b.mu.Lock()
		b.noteClientIDs()
		b.mu.Unlock()
		// Dropping only the oldest messages would leave a returning reader with gaps that it cannot know of.
		if queued := running.abandonedBytes(); queued > cmp.Or(b.config.MaxQueueBytes, defaultMaxQueueBytes) {
			return errs.Unavailablef(
				"%d MB of results were waiting for a reader that is away, so the broker starts again without its sessions",
				queued>>20)
		}
	}
}

// restart tries until an instance runs on an empty store. It returns nil if ctx ends first.
func (b *Broker) restart(ctx context.Context, pause time.Duration) *instance {
	for ; ; pause = checkInterval {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(pause):
		}
		if emptyStore(b.config.StoreDir) != nil {
			continue // The fault on show still says what is wrong.
		}
		running, err := startInstance(b.config)
		if err != nil {
			b.setFault(errs.Unavailablef("the broker cannot start again (%w), and keeps trying", err))
			continue
		}
		b.mu.Lock()
		b.fault = nil
		b.running = running
		b.ids = clientIDs{}
		b.mu.Unlock()
		b.config.Log.Info("the broker is running again, with an empty store")
		return running
	}
}

// emptyStore fails unless the folder can then be written to.
func emptyStore(dir string) error {
	if err := errors.Join(os.RemoveAll(dir), os.MkdirAll(dir, 0o700)); err != nil {
		return err
	}
	probe := filepath.Join(dir, "probe")
	return errors.Join(os.WriteFile(probe, make([]byte, minFreeBytes), 0o600), os.Remove(probe))
}
