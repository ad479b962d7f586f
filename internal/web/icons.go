package web

import (
	"fmt"
	"html/template"
	"strings"

	"rsc.io/qr"

	"aligntool/internal/lang"
)

const ring = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z"

// iconPaths are strokes on a 24 by 24 grid.
var iconPaths = [...]struct{ name, path string }{
	{"check", "M4 13l5 5L20 6"},
	{"cross", "M5 5l14 14M19 5L5 19"},
	{"warning", "M12 3L2 21h20zM12 10v4M12 17.5v.1"},
	{"question", ring + "M9.5 9.5a2.5 2.5 0 1 1 4 2c-1 .7-1.5 1-1.5 2M12 17v.1"},
	{"info", ring + "M12 11v6M12 7.5v.1"},
	{"clock", ring + "M12 7v5l3 3"},
	{"flask", "M9 3h6M10 3v6L4 20h16L14 9V3M7 15h10"},
	{"keypad", "M4 3h16v18H4zM4 9h16M9 13v.1M15 13v.1M9 17v.1M15 17v.1"},
	{"home", "M3 11l9-8 9 8M5 10v11h5v-6h4v6h5V10"},
	{"back", "M15 4l-8 8 8 8"},
	{"next", "M9 4l8 8-8 8"},
	{"plus", "M12 4v16M4 12h16"},
	{"undo", "M8 4L3 9l5 5M3 9h11a6 6 0 0 1 0 12H9"},
	{"erase", "M8 5h14v14H8l-6-7zM12 9l6 6M18 9l-6 6"},
	{"search", "M10 3a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM15 15l6 6"},
	{"gauge", "M12 2a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15zM12 9.5l3-3M12 17v5"},
	{"bolt", "M7 3.5h10l5 8.5-5 8.5H7L2 12zM12 8.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7z"},
	{"move", "M12 3v18M7 8l5-5 5 5M7 16l5 5 5-5"},
	{"camera", "M2 7h5l2-3h6l2 3h5v13H2zM12 9.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7z"},
	{"pen", "M3 21l1-5L16 4l4 4L8 20zM13 7l4 4"},
	{"document", "M5 2h9l5 5v15H5zM9 12h6M9 17h6"},
	{"download", "M12 3v12M7 10l5 5 5-5M4 20h16"},
	{"upload", "M12 15V3M7 8l5-5 5 5M4 20h16"},
	{"sync", "M4 10a8 8 0 0 1 15-2M20 3v5h-5M20 14a8 8 0 0 1-15 2M4 21v-5h5"},
	{"offline", "M2 9a15 15 0 0 1 20 0M6 13.5a9 9 0 0 1 12 0M12 19v.1M4 3l16 18"},
	{"tablet", "M5 2h14v20H5zM11 18h2"},
	{"person", "M12 3a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM4 21a8 6 0 0 1 16 0"},
	{"lock", "M5 11h14v10H5zM8 11V7a4 4 0 0 1 8 0v4M12 15v2"},
	{"shield", "M12 2l8 3v7c0 5-4 8-8 10-4-2-8-5-8-10V5z"},
	{"drop", "M12 3c3 4 7 8 7 12a7 6.5 0 0 1-14 0c0-4 4-8 7-12z"},
	{"coupling", "M1 12h3M20 12h3M4 9h3v6H4zM17 9h3v6h-3zM7 4h3v16H7zM14 4h3v16h-3z"},
	{"menu", "M4 6h16M4 12h16M4 18h16"},
	{"more", "M5 11v2M12 11v2M19 11v2"},
	{"settings", "M3 6h18M3 12h18M3 18h18M8 3.5v5M16 9.5v5M10 15.5v5"},
}

func icon(name string) (template.HTML, error) {
	for _, known := range iconPaths {
		if known.name == name {
			const svg = `<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d="%s"/></svg>`
			return template.HTML(fmt.Sprintf(svg, known.path)), nil
		}
	}
	return "", fmt.Errorf("no icon %q", name)
}

// marks give each state a shape and a word, so that none rests on colour.
var marks = [...]struct {
	state, icon string
	word        lang.Text
}{
	{"pass", "check", lang.T("Pass")},
	{"fail", "cross", lang.T("Fail")},
	{"incomplete", "question", lang.T("Incomplete")},
	{"marginal", "warning", lang.T("Marginal")},
	{"simulated", "flask", lang.T("Simulated")},
	{"typed", "keypad", lang.T("Typed")},
	{"imported", "upload", lang.T("Imported")},
	{"unsaved", "clock", lang.T("Not yet saved")},
}

func mark(state string, code lang.Code) (template.HTML, error) {
	for _, known := range marks {
		if known.state == state {
			shape, err := icon(known.icon)
			word := template.HTMLEscapeString(known.word.In(code))
			return template.HTML(fmt.Sprintf(`<span class="mark %s">%s%s</span>`, state, shape, word)), err
		}
	}
	return "", fmt.Errorf("no mark for %q", state)
}

// qrCode draws text as a QR code, with the quiet zone that scanners need.
func qrCode(text string) (template.HTML, error) {
	code, err := qr.Encode(text, qr.M)
	if err != nil {
		return "", fmt.Errorf("encode QR code: %w", err)
	}
	const quiet = 4
	var path strings.Builder
	for y := range code.Size {
		for x := range code.Size {
			if code.Black(x, y) {
				fmt.Fprintf(&path, "M%d %dh1v1h-1z", x+quiet, y+quiet)
			}
		}
	}
	const svg = `<svg class="qr" viewBox="0 0 %[1]d %[1]d" role="img" aria-label="QR" shape-rendering="crispEdges">` +
		`<rect width="%[1]d" height="%[1]d" fill="#fff"/><path d="%s"/></svg>`
	return template.HTML(fmt.Sprintf(svg, code.Size+2*quiet, path.String())), nil
}
