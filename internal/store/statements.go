package store

import (
	"aligntool/internal/logbook"
)

// exec runs a statement that the transaction may need many times.
func exec(tx *logbook.Tx, query string, args ...any) error {
	statement, err := tx.Prepared(query)
	if err != nil {
		return err
	}
	_, err = statement.Exec(args...)
	return err
}

// queryTexts runs a query with one column of text.
func queryTexts(tx *logbook.Tx, query string, args ...any) ([]string, error) {
	statement, err := tx.Prepared(query)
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
