package capture

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"sync"
	"time"

	"aligntool/internal/gauge"
	"aligntool/internal/sim"
)

// reconnectAfter is the pause before listening again to an instrument that was lost.
const reconnectAfter = 50 * time.Millisecond

// Gauges keeps a data folder's instruments connected for a station. It is safe for concurrent use.
type Gauges struct {
	*gauge.Manager
	Folder gauge.Folder

	ctx  context.Context
	stop context.CancelFunc
	rig  *sim.Rig

	loading   sync.Mutex
	listeners map[string]listener

	mu       sync.Mutex
	channels map[string][]int // The channels heard from each instrument.
	presses  []Press
	onPress  func(Press)
}

type listener struct {
	instrument gauge.Instrument
	stop       context.CancelFunc
}

// NewGauges connects the folder's instruments, and the rig's if there is one. The caller closes it.
func NewGauges(folder gauge.Folder, rig *sim.Rig) *Gauges {
	g := &Gauges{
		Manager: gauge.NewManager(folder), Folder: folder, rig: rig,
		listeners: map[string]listener{}, channels: map[string][]int{},
	}
	g.ctx, g.stop = context.WithCancel(context.Background())
	if rig != nil {
		for _, instrument := range rig.Instruments() {
			_ = g.Attach(instrument) // The rig's own settings are valid.
		}
	}
	_ = g.Reload() // A faulty file is reported by the next Reload.
	return g
}

// Close frees the instruments and ends any sweep.
func (g *Gauges) Close() {
	g.stop()
	g.Manager.Close()
}

// Reload follows the data folder's file, which another program may have changed.
func (g *Gauges) Reload() error {
	g.loading.Lock()
	defer g.loading.Unlock()
	saved, err := g.Folder.Instruments()
	if err != nil {
		return err
	}
	for name, old := range g.listeners {
		if !slices.ContainsFunc(saved, func(i gauge.Instrument) bool { return reflect.DeepEqual(i, old.instrument) }) {
			old.stop()
			delete(g.listeners, name)
			err = errors.Join(err, g.Remove(name))
		}
	}
	for _, instrument := range saved {
		if _, running := g.listeners[instrument.Name]; running {
			continue
		}
		stop, startErr := g.start(instrument)
		if startErr != nil {
			err = errors.Join(err, startErr)
			continue
		}
		g.listeners[instrument.Name] = listener{instrument, stop}
	}
	return err
}

// Attach adds an instrument that is not saved in the folder, until the Gauges are closed.
func (g *Gauges) Attach(instrument gauge.Instrument) error {
	_, err := g.start(instrument)
	return err
}

func (g *Gauges) start(instrument gauge.Instrument) (context.CancelFunc, error) {
	if err := g.Add(instrument); err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(g.ctx)
	go func() {
		for ctx.Err() == nil {
			g.listen(ctx, instrument.Name)
			select {
			case <-ctx.Done():
			case <-time.After(reconnectAfter):
			}
		}
	}()
	return stop, nil
}

// value gives a simulated dial's reading the shaft's angle, as a laser head sends its own.
func (g *Gauges) value(reading gauge.Reading, instrument gauge.Instrument) Value {
	if g.rig != nil && instrument.Simulated {
		reading.Roll = new(g.rig.Degrees())
	}
	return Value{reading, instrument}
}

// Replace changes, adds or removes a saved instrument. It puts the instrument that was there back if the new one is refused.
func (g *Gauges) Replace(before, after gauge.Instrument, remove bool) (err error) {
	if before.Name != "" {
		if err := g.Folder.RemoveInstrument(before.Name); err != nil {
			return err
		}
	}
	if !remove {
		if _, err = g.Folder.AddInstrument(after); err != nil && before.Name != "" {
			_, undone := g.Folder.AddInstrument(before)
			return errors.Join(err, undone)
		}
	}
	_ = g.Reload() // the list of instruments shows its faults
	return err
}
