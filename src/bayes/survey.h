// bayes/survey.h: the search for the modes of the EDTAR's posterior.
//
// There may be tens of thousands of labels, and a mode may hold a millionth of
// the prior. But a good ceiling is mostly good beside any floor, and the other
// way round. So the search anneals, twice, while it tries new triggers for one
// side at a time, and its work grows with the triggers, not with their pairs.
#pragma once

#include <memory>

#include "bayes/edtar_family.h"

namespace tarstar::bayes {

std::unique_ptr<Proposal> survey_edtar(const EdtarFamily& family,
                                       Regression& regression, double effort,
                                       Stream& stream, const Stage& stage);

}  // namespace tarstar::bayes
