package catalog

import (
	"slices"
	"strings"
	"testing"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

func builtInCatalog(t testing.TB) *Catalog {
	t.Helper()
	c, err := Load("")
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func mustFind(t testing.TB, c *Catalog, designation string) Part {
	t.Helper()
	part, err := c.Find(designation)
	if err != nil {
		t.Fatal(err)
	}
	return part
}

func wantRefusal(t *testing.T, err error, words ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("accepted; want an error with %q", words)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("%q is missing from: %v", word, err)
		}
	}
	if ja := lang.Message(err).In(lang.Japanese); ja == "" || strings.Contains(ja+err.Error(), "%!") {
		t.Errorf("bad message: %v / %q", err, ja)
	}
}

func TestDesignationsAsWritten(t *testing.T) {
	c := builtInCatalog(t)
	for _, tc := range []struct {
		designation, full string
		spellings         []string
	}{
		{"SPCL 180×140", "", []string{"spcl180x140", "SPCL 180*140", "ＳＰＣＬ　１８０×１４０", " S P C L 180 X 140 ", "SPCL-180-140", "SPCL 180×140mm"}},
		{"SPCL 180", "", []string{"spcl180"}},
		{"SPCL 180×140", "SPCL 180×140·M42H7·P下穴", []string{"SPCL 180×140 · M42H7 · P下穴", "spcl180x140m42h7p下穴"}},
		{"B-SPCL 180×140", "B-SPCL 180×140·M48H7·P32H7", []string{"bspcl180x140・M48H7･P32H7", "B‐SPCL 180×140.Mφ48H7.P32H7"}},
		{"SPCL 112×100", "SPCL 112×100·M14JS7·P19", []string{"SPCL 112×100 M14js7 P19"}},
		{"SPC-05WC-125", "SPC-05WC-BA-48 55-2/35KS-125", []string{"SPC - 05WC - BA - 48 55 - 2 / 35 KS - 125", "spc-05wc-ba-4855-2/35ks-125"}},
		{"SPC-05WC-125", "SPC-05WC-35K/48 55-1-125", []string{"SPC-05WC-35K/48×55-1-125"}},
		{"SPC-05WC-125", "SPC-05WC-AA-35K/下穴-125", []string{"SPC-05WC-AA-35K/-125"}},
		{"SPC-05WC-125", "", []string{"SPC05WC125", "SPC-05WC C=125"}},
		{"SPC-05WC", "SPC-05WC-AA-35/40", nil},
		{"SPC-07WL-612.5", "", nil},
		{"SPC-03WA", "", []string{"spc3wa", "SPCー03WA", "SPC-03WA-48"}},
		{"SPC-02S", "SPC-02S-SS-22R/20R", []string{"spc02sss22r/20r"}},
		{"SPC-01S", "SPC-01S-CS-15.5T/16R", nil},
		{"SPC-01MW", "SPC-01MW-19C/16C", []string{"SPC - 01MW - 19 C / 16 C"}},
		{"NSS 20.9.20", "", []string{"NSS-20.9.20"}},
		{"NSS 20.9.20/4", "", []string{"nss20.9.20／4"}},
		{"DL 7.7-02", "", []string{"dl7.7-02", "DL-7.7 02"}},
		{"FCL-160", "", []string{"fcl160"}},
		{"FCLS-140", "", []string{"FCLS 140"}},
		{"Sure-Flex 8S", "", []string{"8s", "sureflex8S", "ｼｭｱﾌﾚｯｸｽ 8S"}},
		{"OTHER", "", []string{"other", "その他"}},
		{"SCE200 50×80", "", []string{"sce20050x80", "SCE-200 50*80", "SCE200 50"}},
		{"SCE201 8×21", "", []string{"SCE2018x21"}},
		{"SCE201SH 19×47", "", []string{"SCE201 SH 19x47"}},
		{"SCE300 6.35×9.5", "", nil},
		{"SCE300 48×55 + F300S", "", []string{"sce300 48x55+f300s 48x55", "F300S 48×55"}},
		{"SCD 50", "", []string{"scd50"}},
		{"SCN 80×2.0", "", []string{"SCN M80x2"}},
		{"RfN8006 70×79", "", []string{"RFN 8006 70x79"}},
	} {
		if tc.full == "" {
			tc.full = tc.designation
		}
		for _, text := range append(tc.spellings, tc.full) {
			if got, err := c.Find(text); err != nil || got.Designation != tc.designation || got.Full != tc.full {
				t.Errorf("%q is %q, %q, %v; want %q, %q", text, got.Designation, got.Full, err, tc.designation, tc.full)
			}
		}
	}
}

func TestRefusalsNameTheNearest(t *testing.T) {
	c := builtInCatalog(t)
	for text, words := range map[string][]string{
		"SPCL 170×140":               {"SPCL 160, SPCL 180"},
		"SPLC 180":                   {"are SPCL 180"},
		"SPCL 1800":                  {"unknown part"},
		"SPCL 18 0":                  {"unknown part"},
		"B-SPCL 112×100":             {"B-SPCL 160"},
		"SPCL 180×150":               {"SPCL 180×140", "SPCL 180×180"},
		"SPCL 180×0":                 {"SPCL 180×100"},
		"SPCL 180×":                  {"cannot be read"},
		"SPCL 180×140 rubbish":       {"cannot be read"},
		"SPCL 180×140·M48H7·Q3":      {"cannot be read"},
		"SPC-11WA":                   {"are SPC-10WA"},
		"SPC-03WX":                   {"SPC-03WA"},
		"SPC-03WA-100":               {"SPC-03WA-48"},
		"SPC-03SA":                   {"cannot be read"},
		"SPC-08WC-80":                {"SPC-08WC-100"},
		"SPC-05WC-125-7":             {"cannot be read"},
		"SPC-05WC-35K/35Kx":          {"cannot be read"},
		"SPC-05WL-20":                {"23 mm"},
		"NSS 20.9.20/5":              {"NSS 20.9.20/4"},
		"DL 7.7-03":                  {"DL 7.7-02"},
		"FCLS-150":                   {"FCLS-140, FCLS-160"},
		"FCL-160-42":                 {"no spacer length"},
		"SCE200 51×80":               {"are SCE200 50×80"},
		"SCE200 50×81":               {"are SCE200 50×80"},
		"SCE200 50×80 x":             {"unknown part"},
		"SCN 40×2":                   {"are SCN 40×1.5"},
		"SCE200 50×80 + F300S":       {"no F300S"},
		"SCE300 5×8 + F300S":         {"no F300S"},
		"SCE300 48×55 + F300S 50×57": {"unknown part"},
		"PF-4855":                    {"SPC hub"},
		"SPC-05WC-35K/35125":         {"cannot be read"},
		"OTHER thing":                {"unknown part"},
		"Falk 1070T":                 {"OTHER"},
		" ":                          {"no part"},
		strings.Repeat("S", 9999):    {"too long"},
	} {
		t.Run(text[:min(len(text), 30)], func(t *testing.T) {
			_, err := c.Find(text)
			wantRefusal(t, err, words...)
		})
	}
}

func TestBoresTellOfClampsAndOversize(t *testing.T) {
	c := builtInCatalog(t)
	got := mustFind(t, c, "SPC-05WC-BA-48 55-2/35 40-1-125").HubClamps
	want := []HubClamp{{false, 48 * units.Millimetre, 55 * units.Millimetre, 2}, {true, 35 * units.Millimetre, 40 * units.Millimetre, 1}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if notes := mustFind(t, c, "SPCL 140×100·M38H7·P35H7").Notes; len(notes) != 0 {
		t.Errorf("the largest bores draw %v", notes)
	}
	if notes := mustFind(t, c, "SPCL 140×100·M38H7·P38H7").Notes; len(notes) != 1 || !strings.Contains(notes[0].EN, "35 mm") {
		t.Errorf("an oversize bore draws %v", notes)
	}
}

func FuzzFind(f *testing.F) {
	for _, seed := range []string{"SPC-05WC-BA-48 55-2/35KS-125", "B-SPCL 180×140·M48H7·P下穴", "NSS 20.9.20/4", "SCE200 50x80"} {
		f.Add(seed)
	}
	c := builtInCatalog(f)
	f.Fuzz(func(t *testing.T, text string) {
		part, err := c.Find(text)
		if err != nil {
			return
		}
		if again := mustFind(t, c, part.Full); again.Full != part.Full || again.Designation != part.Designation {
			t.Errorf("%q is %q, which reads back as %q", text, part.Full, again.Full)
		}
	})
}

func TestAHubClampWeakerThanItsCouplingIsNoted(t *testing.T) {
	c := builtInCatalog(t)
	for designation, want := range map[string]string{
		"SPC-01S-BB-10 13-1/10 13-1": "carries only 19 N·m",
		"SPC-05WA-BA-48 55-1/35K":    "carries only 326 N·m",
		"SPC-05WA-BA-48 55-2/35K":    "", // 326 × 1.55 is above the rated 450
	} {
		notes := mustFind(t, c, designation).Notes
		if want == "" && len(notes) != 0 || want != "" && (len(notes) != 1 || !strings.Contains(notes[0].EN, want)) {
			t.Errorf("%s: got %v, want %q", designation, notes, want)
		}
	}
}
