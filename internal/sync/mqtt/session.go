package mqtt

import (
	"context"

	"aligntool/internal/sync"
)

// EndSession makes the broker drop the session that has a client id, with all that is queued for it.
func EndSession(ctx context.Context, broker sync.Broker, url, clientID string) error {
	l, err := dialAs(ctx, broker, url, clientID, nil)
	if err == nil {
		l.Close()
	}
	return err
}
