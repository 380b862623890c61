package run

import (
	"gonum.org/v1/gonum/floats"

	"tauscope/core/analysis"
	"tauscope/core/internal/lists"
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
	r.attachFitted()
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
		r.AttachDraws("draws", "Bootstrap draws of the coefficients", names, r.inference.Draws)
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

func (r *quantregReport) attachFitted() {
	design := r.fit.Design
	r.AttachFitted("fitted", "Fitted quantiles", append([]string{design.Outcome}, lists.Map(r.fit.Taus, tauLabel)...), func(i int) []float64 {
		row := []float64{design.Y[i]}
		for _, coefficients := range r.fit.Coefficients {
			row = append(row, floats.Dot(design.X.RawRowView(i), coefficients))
		}
		return row
	})
}
