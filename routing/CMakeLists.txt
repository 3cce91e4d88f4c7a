rahyab_library(rahyab_routing . Boost::headers fmt::fmt Threads::Threads)
