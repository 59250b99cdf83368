#include "graph/formats/xml_stream.hpp"

#include <fmt/core.h>

#include "graph/formats/words.hpp"

namespace misca::graph::formats {
namespace {

std::string_view name_in_tag(std::string_view tag) {
  tag.remove_prefix(tag.starts_with("</") ? 2 : 1);
  return tag.substr(0, tag.find_first_of(" \t\n/>"));
}

}  // namespace

void XmlStream::fail(std::string_view why) const {
  source_.fail(fmt::format("the XML is malformed or truncated ({})", why));
}

char XmlStream::read_character() {
  const int c = source_.text.get();
  if (c == base::TextInput::end) fail("it ends within a tag");
  if (text_.size() == base::max_line_bytes) source_.fail("an element is longer than a line may be");
  text_ += static_cast<char>(c);
  return text_.back();
}

void XmlStream::read_through(std::string_view end) {
  const std::size_t shortest = text_.size() + end.size();
  while (text_.size() < shortest || !text_.ends_with(end)) read_character();
}

XmlStream::Tag XmlStream::read_tag() {
  base::TextInput& input = source_.text;
  while (input.peek() != base::TextInput::end) {
    if (read_character() != '<') continue;
    tag_start_ = text_.size() - 1;
    const int first = input.peek();
    if (first == '?') {
      read_through("?>");
    } else if (first == '!' && input.ahead(3) == "!--") {
      read_through("-->");
    } else if (first == '!' && input.ahead(8) == "![CDATA[") {
      read_through("]]>");
    } else {
      // The declarations within a DOCTYPE pass for tags of their own.
      for (char c = 0; c != '>' && !(c == '[' && first == '!');) {
        c = read_character();
        if (c == '"' || c == '\'') read_through({&c, 1});
      }
      if (first != '!')
        return first == '/' ? Tag::end : text_.ends_with("/>") ? Tag::empty : Tag::start;
    }
  }
  return Tag::none;
}

bool XmlStream::next_child() {
  if (entered_.empty() || !entered_.back().empty()) {
    text_.clear();
    tag_ = read_tag();
    if (tag_ == Tag::none && entered_.empty()) return false;
    if (tag_ == Tag::none) fail(excerpt(entered_.back()) + " is never closed");
    text_.erase(0, tag_start_);
    line_ = source_.text.line_number();
    if (name_in_tag(text_).empty()) fail("a tag has no name");
    if (tag_ != Tag::end) return true;
    if (entered_.empty() || entered_.back() != name_in_tag(text_))
      fail(excerpt(text_) + " closes nothing");
  }
  entered_.pop_back();
  return false;
}

std::string_view XmlStream::name() const { return local_name(name_in_tag(text_)); }

pugi::xml_node XmlStream::enter() {
  entered_.emplace_back(tag_ == Tag::start ? name_in_tag(text_) : "");
  if (tag_ == Tag::start) text_.insert(text_.size() - 1, "/");
  return parse();
}

pugi::xml_node XmlStream::take() {
  for (std::size_t depth = tag_ == Tag::start ? 1 : 0; depth > 0;) {
    source_.check_nesting(entered_.size() + depth);
    const Tag tag = read_tag();
    if (tag == Tag::none) fail(excerpt(name()) + " is never closed");
    depth += tag == Tag::start ? 1 : tag == Tag::end ? -1 : 0;
  }
  return parse();
}

pugi::xml_node XmlStream::parse() {
  const auto parsed = document_.load_buffer_inplace(text_.data(), text_.size(), pugi::parse_default,
                                                    pugi::encoding_utf8);
  if (!parsed) fail(parsed.description());
  return document_.first_child();
}

}  // namespace misca::graph::formats
