_target_: toy_data.Women
