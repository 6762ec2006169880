_target_: toy_data.py:Spikes
