; While batch runs a file, answers come from that file until it ends.
(batch "batch-answers.txt")
(exit)
