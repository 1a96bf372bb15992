#include "thresholds/profiles.h"

namespace tarstar {

void Profile::start(const Key& key, std::size_t count, Sweeper& sweeper) {
  key_ = key;
  count_ = count;
  stride_ = key.table->shape().summary_size();
  if (summaries_.size() < count * stride_) summaries_.resize(count * stride_);
  const std::size_t first = key.upward ? key.anchor : key.anchor - 1;
  sweeper.add({key.table->shape(), key.table->rows(),
               &key.ordering->rows[first], key.upward ? 1 : -1, count,
               summaries_.data()});
}

bool Profile::covers(const Key& key, std::size_t count) const {
  return key.ordering == key_.ordering && key.table == key_.table &&
         key.anchor == key_.anchor && key.upward == key_.upward &&
         count <= count_;
}

const Profile& Profiles::request(const Profile::Key& key, std::size_t count,
                                 Sweeper& sweeper) {
  auto profile = profiles_.begin();
  for (std::size_t i = 0; i < used_; ++i, ++profile) {
    if (profile->covers(key, count)) return *profile;
  }
  if (used_ == profiles_.size()) profiles_.emplace_back();
  Profile& fresh = profiles_[used_++];
  fresh.start(key, count, sweeper);
  return fresh;
}

}  // namespace tarstar
