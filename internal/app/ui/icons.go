package ui

import "github.com/maxence-charriere/go-app/v9/pkg/app"

// An icon is an SVG path, stroked on a grid of 20 by 20.
type icon string

const (
	closeIcon    icon = "M5 5l10 10M15 5L5 15"
	plusIcon     icon = "M10 4v12M4 10h12"
	tickIcon     icon = "M4 10.5l4 4 8-9"
	upIcon       icon = "M10 16V4M5 9l5-5 5 5"
	downIcon     icon = "M10 4v12M5 11l5 5 5-5"
	backIcon     icon = "M16 10H4M9 5l-5 5 5 5"
	undoIcon     icon = "M7 4L3 8l4 4M3 8h9.5a4 4 0 010 8H9"
	redoIcon     icon = "M13 4l4 4-4 4M17 8H7.5a4 4 0 000 8H11"
	copyIcon     icon = "M7 7h10v10H7zM13 4V3H3v10h1"
	binIcon      icon = "M3.5 6h13M8 6V3.5h4V6M5.5 6l.8 11h7.4l.8-11"
	penIcon      icon = "M3.5 16.5l1-4 9-9 3 3-9 9zM11.5 5.5l3 3"
	linkIcon     icon = "M8 12l4-4M9 5.5l1.2-1.2a3.9 3.9 0 015.5 5.5L14.5 11M11 14.5l-1.2 1.2a3.9 3.9 0 01-5.5-5.5L5.5 9"
	shareIcon    icon = "M10 12.5V3M6.5 6L10 2.5 13.5 6M4 10v7h12v-7"
	downloadIcon icon = "M10 3v10M6 9.5l4 4 4-4M4 17h12"
	bookIcon     icon = "M10 5.5C8 4 5.5 3.8 2.5 4v11.5c3-.2 5.5 0 7.5 1.5 2-1.5 4.5-1.7 7.5-1.5V4c-3-.2-5.5 0-7.5 1.5V17"
	themeIcon    icon = "M10 3a7 7 0 100 14 7 7 0 000-14v14M12.5 4v12M15 5.5v9"
	tableIcon    icon = "M3 4h14v12H3zM3 8h14M3 12h14M8 4v12"
	groupsIcon   icon = "M3 4h5.5v12H3zM11.5 4H17v12h-5.5z"
	logoIcon     icon = "M4.5 7.5C5 6.2 6 6 7 6h8.5M10 6v6.5c0 2 1.5 2.6 3 1.5"
)

func (i icon) render() app.UI {
	return app.Raw(`<svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d="` + string(i) + `"/></svg>`)
}
