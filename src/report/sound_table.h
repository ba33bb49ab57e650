// The output of `earshot info`.

#pragma once

#include <string>

#include "inventory/inventory.h"

namespace earshot::report {

/// A table with a row for each sound that plays, and then the findings.
std::string sound_table(const inventory::Inventory& inventory,
                        const preflight::PreparedScene& prepared);

/// The same as one line of JSON, which lists the unplayed sounds in full too.
std::string sound_table_json(const inventory::Inventory& inventory,
                             const preflight::PreparedScene& prepared);

}  // namespace earshot::report
