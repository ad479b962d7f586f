package catalog

import (
	"testing"

	"aligntool/internal/lang"
)

func TestKnownSourcesAreTranslatedAndOthersLeftAlone(t *testing.T) {
	for source, want := range map[string]string{
		"Miki Pulley Schmidt coupling catalogue, NSS 仕様 and 寸法": "三木プーリ シュミットカップリング カタログ, NSS 仕様・寸法",
		"Miki Pulley":          "三木プーリ",
		"nuts and bolts sheet": "nuts and bolts sheet",
	} {
		if cited := Cite(source); cited.EN != source || cited.In(lang.Japanese) != want {
			t.Errorf("%q gives %q and %q", source, cited.EN, cited.In(lang.Japanese))
		}
	}
}
