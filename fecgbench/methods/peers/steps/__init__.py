"""The steps of Varanini et al. 2014, which the other two methods borrow. Times are in seconds."""
