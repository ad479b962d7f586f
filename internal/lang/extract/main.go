// Command extract brings the gettext files in internal/lang/locales up to date with the source. It adds
// new messages untranslated and drops unused ones. To begin a language, make an empty file such as de.po.
// It runs from internal/lang, as "go generate ./internal/lang" does.
package main

import (
	"fmt"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"aligntool/internal/lang"
)

func main() {
	if err := update("../.."); err != nil {
		log.Fatal(err)
	}
}

func update(root string) error {
	messages, err := findMessages(os.DirFS(root))
	if err != nil {
		return err
	}
	for _, file := range catalogueFiles(root) {
		old, err := os.ReadFile(file)
		if err != nil {
			return err
		}
		code := strings.TrimSuffix(filepath.Base(file), ".po")
		if err := os.WriteFile(file, []byte(catalogue(code, messages, lang.ParseCatalogue(old))), 0o644); err != nil {
			return err
		}
	}
	return nil
}

func catalogueFiles(root string) []string {
	files, _ := filepath.Glob(filepath.Join(root, "internal/lang/locales/*.po")) // The pattern is well formed.
	return files
}

const header = `# aligntool's messages. "go generate ./internal/lang" keeps the list in step with the source.
# Keep each %%s, %%d and the like. To change their order, number them: %%[2]s %%[1]d.
msgid ""
msgstr ""
"Project-Id-Version: aligntool\n"
"Language: %s\n"
"MIME-Version: 1.0\n"
"Content-Type: text/plain; charset=UTF-8\n"
"Content-Transfer-Encoding: 8bit\n"
`

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\t", `\t`, "\r", `\r`)

// catalogue writes a gettext file. It names folders and no lines, so that it changes only with the messages.
func catalogue(code string, messages messages, translations map[lang.ID]string) string {
	var out strings.Builder
	fmt.Fprintf(&out, header, code)
	for _, id := range slices.Sorted(maps.Keys(messages)) {
		fmt.Fprintf(&out, "\n#: %s\n", strings.Join(messages[id], " "))
		context, english := id.Split()
		if context != "" {
			fmt.Fprintf(&out, "msgctxt \"%s\"\n", context)
		}
		fmt.Fprintf(&out, "msgid \"%s\"\nmsgstr \"%s\"\n", escapes.Replace(english), escapes.Replace(translations[id]))
	}
	return out.String()
}
