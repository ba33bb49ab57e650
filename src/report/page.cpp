#include "report/page.h"

#include <fmt/format.h>

#include <limits>

#include "files/reading.h"
#include "text/escape.h"

namespace earshot::report {
namespace {

constexpr std::string_view kStyle =
#include "page.css.inc"
    ;

}  // namespace

std::string html_page(std::string_view title, std::string_view body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{0}</title>
<style>
{1}</style>
</head>
<body>
<h1>{0}</h1>
{2}</body>
</html>
)",
                     text::html(title), kStyle, body);
}

std::string audio_element(const std::filesystem::path& flac, std::string_view label) {
  return fmt::format(
      R"(<audio controls preload="metadata" aria-label="{}" src="data:audio/flac;base64,{}"></audio>)",
      text::html(label),
      text::base64(files::read_bytes(flac, std::numeric_limits<std::uintmax_t>::max())));
}

}  // namespace earshot::report
