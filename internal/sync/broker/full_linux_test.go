package broker

import (
	"fmt"
	"strings"
	"syscall"
	"testing"
	"time"
)

// limitFiles makes every write fail that takes a file of this process past a size, as a full disk would.
func limitFiles(t *testing.T, size uint64) (lift func()) {
	var before syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_FSIZE, &before); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: size, Max: before.Max}); err != nil {
		t.Fatal(err)
	}
	lift = func() { _ = syscall.Setrlimit(syscall.RLIMIT_FSIZE, &before) }
	t.Cleanup(lift)
	return lift
}

func TestTheBrokerRecoversFromAFullDisk(t *testing.T) {
	b := startOpen(t, Config{})
	client := connect(t, b, "hub")
	lift := limitFiles(t, 256<<10)
	var sent int
	eventually(t, "the broker noticed", func() bool {
		sent++
		client.Publish(fmt.Sprint("a/", sent), 1, true, make([]byte, 32<<10)).WaitTimeout(100 * time.Millisecond)
		return b.Fault() != nil
	})
	if said := b.Fault().Error(); !strings.Contains(said, "free some disk space") || !strings.Contains(said, "too large") {
		t.Errorf("the fault lacks its cause or its remedy: %s", said)
	}
	lift()
	eventually(t, "the broker ran again", func() bool { return b.Fault() == nil })
	await(t, connect(t, b, "hub").Publish("a/1", 1, true, "stored"))
}
