package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"unicode/utf8"

	"aligntool/internal/errs"
)

const jsonType = "application/json"

// ReadJSON decodes a body that is exactly one JSON value with no unknown fields.
func ReadJSON[T any](r *http.Request) (T, error) {
	var value T
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != jsonType {
		return value, errs.Errorf(errs.WrongType, "send the request as application/json")
	}
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return value, fmt.Errorf("read request: %w", err)
	}
	if err := decodeStrictly(body, &value); err != nil {
		return value, errs.Invalidf("the request cannot be read: %.300s", err)
	}
	return value, nil
}

func decodeStrictly[T any](body []byte, value *T) error {
	if !utf8.Valid(body) {
		return errors.New("it is not UTF-8")
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(value); err != nil {
		return err
	}
	if len(bytes.TrimSpace(body[decoder.InputOffset():])) > 0 {
		return errors.New("more follows the JSON value")
	}
	return nil
}

// WriteJSON answers with value. On an error nothing has been written.
func WriteJSON[T any](w http.ResponseWriter, status int, value T) error {
	body, err := json.Marshal(value)
	if err != nil {
		return fmt.Errorf("encode answer: %w", err)
	}
	answer(w, status, jsonType, append(body, '\n'))
	return nil
}

func answer(w http.ResponseWriter, status int, contentType string, body []byte) {
	w.Header().Set("Content-Type", contentType)
	w.WriteHeader(status)
	_, _ = w.Write(body) // A client that has gone cannot be told.
}
