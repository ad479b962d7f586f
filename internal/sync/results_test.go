package sync_test

import (
	"context"
	"encoding/json"
	"strings"
	"testing"

	"aligntool/internal/logbook"
	"aligntool/internal/sync"
)

// latestKinds makes the kind of each subject's last entry its result.
func latestKinds(book *logbook.Logbook) sync.Results {
	return func(ctx context.Context, after logbook.Position) (results []sync.Result, next logbook.Position, err error) {
		err = book.Read(ctx, func(tx *logbook.Tx) error {
			var subjects []string
			subjects, next, err = tx.ChangedSince(after, 100)
			for _, id := range subjects {
				subject, err := tx.Subject(id)
				if err != nil {
					return err
				}
				entries := subject.Histories[0].Entries
				results = append(results, sync.Result{Key: id, JSON: must(json.Marshal(entries[len(entries)-1].Kind))})
			}
			return err
		})
		return results, next, err
	}
}

func TestARefusedResultIsForgottenOnceItChanges(t *testing.T) {
	t.Parallel()
	transport := &memory{
		retained:  map[string][]byte{},
		hangsUpOn: func(m sync.Message) bool { return string(m.Data) == `"too large"` },
	}
	hub, book := hubOver(t, transport)
	retained := func(levels string) string {
		return string(must(transport.Retained(t.Context(), "aligntool/v1/"+book.Station()+"/"+levels)))
	}
	appendTo(t, book, logbook.Draft{Subject: "P-1", Kind: "too large"})
	appendTo(t, book, logbook.Draft{Subject: "P-2", Kind: "opened"})
	inBackground(t, func(ctx context.Context) { hub.Publish(ctx, transport, "1", latestKinds(book)) })
	eventually(t, "the other result got past", func() bool { return retained("results/P-2") == `"opened"` })
	if bookmark := retained("published"); bookmark != "" {
		t.Errorf("the bookmark passed a result that was left out: %s", bookmark)
	}

	appendTo(t, book, logbook.Draft{Subject: "P-1", Kind: "small"})
	eventually(t, "the changed result was published", func() bool { return retained("results/P-1") == `"small"` })
	eventually(t, "the bookmark moved on", func() bool { return strings.Contains(retained("published"), `"position":3`) })
}
