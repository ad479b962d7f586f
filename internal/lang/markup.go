package lang

import (
	"regexp"
	"strconv"
	"sync"
)

var markedMessage = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:(?:\{\{-?|\(|:=)\s*t\s+|\bt\(\s*)("(?:[^"\\]|\\.)*")`)
})

// MessagesIn lists the messages that a template marks with {{t "…"}}, or a script with t("…").
func MessagesIn(source string) (ids []ID) {
	for _, match := range markedMessage().FindAllStringSubmatch(source, -1) {
		if id, err := strconv.Unquote(match[1]); err == nil {
			ids = append(ids, ID(id))
		}
	}
	return ids
}
