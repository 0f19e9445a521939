// Package templates holds the text of the code that frmgen emits, one folder
// for each language. A template only prints: widths and schedules are worked
// out beforehand, in Go.
package templates

import (
	"bytes"
	"embed"
	"fmt"
	"path"
	"strings"
	"text/template"
)

//go:embed */*.tmpl
var files embed.FS

var functions = template.FuncMap{"join": strings.Join, "upper": strings.ToUpper}

// Render executes the template with the given path, such as "c/filter.c.tmpl".
// The templates of one folder see each other's definitions.
func Render(name string, data any) ([]byte, error) {
	folder, file := path.Split(name)
	set, err := template.New(file).Funcs(functions).Option("missingkey=error").ParseFS(files, folder+"*.tmpl")
	if err != nil {
		return nil, fmt.Errorf("reading template %s: %w", name, err)
	}
	var text bytes.Buffer
	if err := set.ExecuteTemplate(&text, file, data); err != nil {
		return nil, fmt.Errorf("printing %s: %w", name, err)
	}
	return text.Bytes(), nil
}
