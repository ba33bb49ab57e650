// `earshot schema`: prints the JSON Schema of scenes, which editors use to complete and check keys.

#include "scene/read/schema.h"

#include "cli/commands.h"
#include "cli/console.h"

namespace earshot::cli {

Command::Run declare_schema(Arguments& /*arguments*/) {
  return [] {
    print_result(scene::json_schema());
    return Exit::success;
  };
}

}  // namespace earshot::cli
