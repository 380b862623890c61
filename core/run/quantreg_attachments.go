package run

import (
	"strconv"

	"gonum.org/v1/gonum/floats"

	"tauscope/core/analysis"
)

// mostAttachedCovariances is the number of coefficients past which only each quantile's own covariance is offered.
const mostAttachedCovariances = 500

func (r *quantregReport) attach() {
	var names []string
	for _, tau := range r.fit.Taus {
		for _, label := range r.fit.Design.Labels {
			names = append(names, label+" "+tauLabel(tau))
		}
	}
	r.Attach(r.fittedValues)
	if r.inference == nil {
		return
	}
	if len(names) <= mostAttachedCovariances {
		r.Attach(func() analysis.Attachment { return r.covariance("covariance", names, 0, len(r.fit.Taus)) })
	} else {
		for k, tau := range r.fit.Taus {
			r.Attach(func() analysis.Attachment {
				return r.covariance("covariance "+tauLabel(tau), r.fit.Design.Labels, k, k+1)
			})
		}
	}
	if r.inference.Draws != nil {
		r.Attach(func() analysis.Attachment {
			draws := analysis.Attachment{ID: "draws", Title: "Bootstrap draws of the coefficients", Columns: names}
			for _, draw := range r.inference.Draws {
				draws.Rows = append(draws.Rows, draw)
			}
			return draws
		})
	}
}

// covariance is that of all coefficients at the quantiles from to to-1.
func (r *quantregReport) covariance(id string, names []string, from, to int) analysis.Attachment {
	attachment := analysis.Attachment{ID: id, Title: "Coefficients' " + id, Columns: names, Labels: names, Rows: make([]analysis.Numbers, len(names))}
	terms := len(r.fit.Design.Labels)
	for a := from; a < to; a++ {
		for b := from; b < to; b++ {
			block := r.inference.Covariance(a, b)
			for i := range terms {
				row := &attachment.Rows[(a-from)*terms+i]
				*row = append(*row, block.RawRowView(i)...)
			}
		}
	}
	return attachment
}

func (r *quantregReport) fittedValues() analysis.Attachment {
	design := r.fit.Design
	fitted := analysis.Attachment{ID: "fitted", Title: "Fitted quantiles, by line of the file", Columns: []string{design.Outcome}}
	for _, tau := range r.fit.Taus {
		fitted.Columns = append(fitted.Columns, tauLabel(tau))
	}
	for i, y := range design.Y {
		row := append(make(analysis.Numbers, 0, len(fitted.Columns)), y)
		for _, coefficients := range r.fit.Coefficients {
			row = append(row, floats.Dot(design.X.RawRowView(i), coefficients))
		}
		fitted.Labels, fitted.Rows = append(fitted.Labels, strconv.Itoa(r.frame.Line(i))), append(fitted.Rows, row)
	}
	return fitted
}
