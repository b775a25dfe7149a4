target_sources(flowtime PRIVATE best_move.cpp local_search.cpp priority_order.cpp expansion.cpp forward_search.cpp front.cpp stage.cpp state_bound.cpp trail.cpp)
