package store

import (
	"database/sql"

	"aligntool/internal/logbook"
)

// statements prepares each query of a transaction once, since preparing one costs more than running it.
// They end with the transaction.
type statements struct {
	tx     *logbook.Tx
	byText map[string]*sql.Stmt
}

func newStatements(tx *logbook.Tx) *statements {
	return &statements{tx: tx, byText: map[string]*sql.Stmt{}}
}

func (s *statements) prepared(query string) (*sql.Stmt, error) {
	if statement := s.byText[query]; statement != nil {
		return statement, nil
	}
	statement, err := s.tx.SQL().Prepare(query)
	s.byText[query] = statement
	return statement, err
}

func (s *statements) exec(query string, args ...any) error {
	statement, err := s.prepared(query)
	if err != nil {
		return err
	}
	_, err = statement.Exec(args...)
	return err
}

// texts runs a query with one column of text.
func (s *statements) texts(query string, args ...any) ([]string, error) {
	statement, err := s.prepared(query)
	if err != nil {
		return nil, err
	}
	rows, err := statement.Query(args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var texts []string
	for rows.Next() {
		var text string
		if err := rows.Scan(&text); err != nil {
			return nil, err
		}
		texts = append(texts, text)
	}
	return texts, rows.Err()
}
