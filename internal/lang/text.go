package lang

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Text is one message, which can be shown in any language. Compare two by their EN.
type Text struct {
	_ [0]func() // Equal messages can be made in different ways, so == must not compile.

	// EN is the message in English.
	EN string `toml:"en"`
	// OwnJA is the Japanese that a stored text or a site's file brought along. Use [Text.In] to show it.
	OwnJA string `toml:"ja"`

	// source makes the message in another language. Without one, EN is looked up in the catalogue.
	source source
}

type source interface{ in(Code) string }

// T returns a message of the catalogues.
func T(id ID) Text {
	context, english := id.Split()
	if context == "" {
		return Text{EN: english}
	}
	return Text{EN: english, source: id}
}

// Mark returns id as it is. It lets a message that is kept as an ID be found for the catalogues.
func Mark(id ID) ID { return id }

// F formats a message of the catalogues. An argument that is a Text or an error appears in the same
// language, and %w is %s. The arguments are kept, so the caller must not change them afterwards.
func F(format ID, args ...any) Text { return from(formatted{format, args}) }

// Verbatim returns words that are the same in every language, such as a number or a user's note.
func Verbatim(words string) Text {
	if words == "" {
		return Text{}
	}
	return from(verbatim(words))
}

// Compose returns the message that build makes when it is asked for a language.
func Compose(build func(Code) string) Text { return from(composed(build)) }

func from(s source) Text { return Text{EN: s.in(English), source: s} }

type verbatim string

func (v verbatim) in(Code) string { return string(v) }

type composed func(Code) string

func (c composed) in(code Code) string { return c(code) }

type formatted struct {
	format ID
	args   []any
}

func (f formatted) in(code Code) string {
	args := make([]any, len(f.args))
	for i, arg := range f.args {
		switch arg := arg.(type) {
		case Text:
			args[i] = arg.In(code)
		case error:
			args[i] = Message(arg).In(code)
		default:
			args[i] = arg
		}
	}
	return fmt.Sprintf(strings.ReplaceAll(f.format.in(code), "%w", "%s"), args...)
}

// In returns the message in one language, or in English if it has no translation.
func (t Text) In(code Code) string {
	switch {
	case code == English || code == "":
		return t.EN
	case code == Japanese && t.OwnJA != "":
		return t.OwnJA
	case t.source != nil:
		return t.source.in(code)
	}
	return ID(t.EN).in(code)
}

func (t Text) String() string { return t.EN }

// IsZero reports whether there is nothing to say.
func (t Text) IsZero() bool { return t.EN == "" && t.OwnJA == "" }

// Equal reports whether two messages say the same.
func (t Text) Equal(other Text) bool { return t.EN == other.EN }

// stored is a Text as the logbook keeps it and as it is published.
type stored struct {
	EN string `json:"en"`
	JA string `json:"ja,omitempty"`
}

// MarshalJSON writes the English and the Japanese, which every release reads.
func (t Text) MarshalJSON() ([]byte, error) {
	if _, same := t.source.(verbatim); same {
		return json.Marshal(stored{EN: t.EN})
	}
	return json.Marshal(stored{t.EN, t.In(Japanese)})
}

// UnmarshalJSON keeps the stored Japanese, so that a record reads as it did when it was made.
func (t *Text) UnmarshalJSON(data []byte) error {
	var text stored
	if err := json.Unmarshal(data, &text); err != nil {
		return err
	}
	*t = Text{EN: text.EN, OwnJA: text.JA}
	if text.JA == "" {
		*t = Verbatim(text.EN)
	}
	return nil
}

type joined struct {
	separator Text
	items     []Text
}

func (j joined) in(code Code) string {
	var words []string
	for _, item := range j.items {
		if !item.IsZero() {
			words = append(words, item.In(code))
		}
	}
	return strings.Join(words, j.separator.In(code))
}

// JoinWith puts a separator between items, leaving out the empty ones.
func JoinWith(separator Text, items ...Text) Text {
	text := from(joined{separator, append([]Text(nil), items...)})
	if text.IsZero() {
		return Text{}
	}
	return text
}

// Join runs sentences together, leaving out the empty ones.
func Join(sentences ...Text) Text { return JoinWith(Verbatim(" "), sentences...) }

// List joins items with commas.
func List(items []Text) Text { return JoinWith(T("between items|, "), items...) }

// Or joins words that are not translated as choices: "mm or mil".
func Or(words ...string) Text {
	items := make([]Text, len(words))
	for i, word := range words {
		items[i] = Verbatim(word)
	}
	return JoinWith(T("between choices| or "), items...)
}

// Error is an error whose words are meant for the user.
type Error interface {
	error
	Text() Text
}

// Message returns what err says. It is translated if an [Error] is in its chain.
func Message(err error) Text {
	if known, ok := errors.AsType[Error](err); ok {
		return Text{EN: err.Error(), source: translated(known.Text())}
	}
	return Verbatim(err.Error())
}

type translated Text

func (t translated) in(code Code) string { return Text(t).In(code) }

// Sentence is [Message] with a capital and a full stop, to stand among other sentences.
func Sentence(err error) Text {
	message := Message(err)
	return Compose(func(code Code) string {
		stop := T("end of a sentence|.").In(code)
		words := strings.TrimSuffix(message.In(code), stop)
		if code == English {
			words = Capitalized(words)
		}
		return words + stop
	})
}

// First returns the first of the messages that is not empty, or an empty one.
func First(texts ...Text) Text {
	for _, text := range texts {
		if !text.IsZero() {
			return text
		}
	}
	return Text{}
}

// Unique returns the messages without repeats, in their order.
func Unique(texts []Text) (unique []Text) {
	for _, text := range texts {
		if !slices.ContainsFunc(unique, text.Equal) {
			unique = append(unique, text)
		}
	}
	return unique
}
