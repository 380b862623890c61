package export

import (
	"strconv"
	"strings"
)

// LaTeX writes the sheet as a table that needs only the package booktabs.
func (s Sheet) LaTeX() string {
	alignment, header := "l", []string{""}
	for i, column := range s.Columns {
		header = append(header, latexText(column))
		if s.numeric(i) {
			alignment += "r"
		} else {
			alignment += "l"
		}
	}
	// Stars hang past a column's edge, which keeps the digits aligned; the space between columns makes room for them.
	lines := []string{`% Needs \usepackage{booktabs}`, `\begin{table}[htbp]`, `\centering`, `\caption{` + latexText(s.Title) + `}`,
		`\small\setlength{\tabcolsep}{8pt}`, `\begin{tabular}{` + alignment + `}`, `\toprule`, latexRow(header), `\midrule`}
	for _, row := range s.Rows {
		if row.Ruled {
			lines = append(lines, `\midrule`)
		}
		cells := []string{latexText(row.printedLabel())}
		for _, cell := range row.Cells {
			cells = append(cells, cell.latex())
		}
		lines = append(lines, latexRow(cells))
	}
	lines = append(lines, `\bottomrule`, `\end{tabular}`)
	if len(s.Notes) > 0 {
		lines = append(lines, `\par\smallskip`, `\parbox{0.9\linewidth}{\footnotesize `+latexText(strings.Join(s.Notes, " "))+`}`)
	}
	return strings.Join(append(lines, `\end{table}`), "\n") + "\n"
}

// latexRow guards a first character that the command before it would take for its argument.
func latexRow(cells []string) string {
	row := strings.Join(cells, " & ") + ` \\`
	if strings.ContainsAny(row[:1], "[*(") {
		return "{}" + row
	}
	return row
}

func (c Cell) latex() string {
	text := latexText(c.Text)
	if c.Number != "" {
		number := c.Number
		if mantissa, exponent, scientific := strings.Cut(number, "e"); scientific {
			power, _ := strconv.Atoi(exponent)
			number = mantissa + `\times10^{` + strconv.Itoa(power) + `}`
		}
		text = "$" + strings.Replace(c.Text, c.Number, number, 1) + "$"
	}
	if c.Stars != "" {
		text += `\rlap{$^{` + c.Stars + `}$}`
	}
	return text
}

// latexEscaper covers TeX's special characters, its ligatures, and the symbols in results that pdfLaTeX cannot read.
var latexEscaper = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
	"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	"`", `\textasciigrave{}`, `"`, `\texttt{"}`, "--", "-{}-{}",
	"–", "--", "−", "$-$", "²", "$^2$", "×", `$\times$`, "≤", `$\leq$`, "≥", `$\geq$`, "≠", `$\neq$`, "≈", `$\approx$`, "∞", `$\infty$`, "√", `$\surd$`,
	"α", `$\alpha$`, "β", `$\beta$`, "γ", `$\gamma$`, "δ", `$\delta$`, "ε", `$\varepsilon$`, "ζ", `$\zeta$`, "η", `$\eta$`, "θ", `$\theta$`,
	"ι", `$\iota$`, "κ", `$\kappa$`, "λ", `$\lambda$`, "μ", `$\mu$`, "ν", `$\nu$`, "ξ", `$\xi$`, "π", `$\pi$`, "ρ", `$\rho$`, "σ", `$\sigma$`,
	"τ", `$\tau$`, "φ", `$\phi$`, "χ", `$\chi$`, "ψ", `$\psi$`, "ω", `$\omega$`, "Δ", `$\Delta$`, "Σ", `$\Sigma$`, "Ω", `$\Omega$`,
	"Γ", `$\Gamma$`, "Θ", `$\Theta$`, "Λ", `$\Lambda$`, "Π", `$\Pi$`, "Φ", `$\Phi$`, "Ψ", `$\Psi$`,
)

func latexText(text string) string { return latexEscaper.Replace(oneLine(text)) }
