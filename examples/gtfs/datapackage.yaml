# The GTFS bus timetable of Zakroczym, Poland (https://github.com/gtfscc/zakroczym).
# Put this file beside the feed's .txt files, and run: tk check datapackage.yaml
$schema: https://datapackage.org/profiles/2.0/datapackage.json
name: zakroczym-buses

# Shapes that several fields share.
shapes:
  - &required { type: string, constraints: { required: true } }
  - &url { type: string, format: uri, constraints: { required: true } }
  - &date { type: date, format: "%Y%m%d", constraints: { required: true } }
  - &flag { type: integer, categories: [0, 1], constraints: { required: true } }
  - &sequence { type: integer, constraints: { required: true, minimum: 0 } }
  - &latitude { type: number, constraints: { required: true, minimum: -90, maximum: 90 } }
  - &longitude { type: number, constraints: { required: true, minimum: -180, maximum: 180 } }
  - &colour { type: string, constraints: { pattern: "[0-9A-Fa-f]{6}" } }
  # A trip that runs past midnight has times such as 25:10:00.
  - &clock { type: string, constraints: { pattern: "[0-9]{1,2}:[0-5][0-9]:[0-5][0-9]" } }

resources:
  - name: agency
    path: agency.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: agency_id, type: string }
        - { name: agency_name, <<: *required }
        - { name: agency_url, <<: *url }
        - { name: agency_timezone, <<: *required }
        - { name: agency_lang, type: string }
        - { name: agency_phone, type: string }
      primaryKey: [agency_id]

  - name: areas
    path: areas.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: area_id, type: string }
        - { name: area_name, type: string }
      primaryKey: [area_id]

  - name: calendar
    path: calendar.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: service_id, type: string }
        - { name: monday, <<: *flag }
        - { name: tuesday, <<: *flag }
        - { name: wednesday, <<: *flag }
        - { name: thursday, <<: *flag }
        - { name: friday, <<: *flag }
        - { name: saturday, <<: *flag }
        - { name: sunday, <<: *flag }
        - { name: start_date, <<: *date }
        - { name: end_date, <<: *date }
      primaryKey: [service_id]

  - name: calendar_dates
    path: calendar_dates.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: service_id, type: string }
        - { name: date, <<: *date }
        - { name: exception_type, type: integer, categories: [1, 2] }
      primaryKey: [service_id, date]
      foreignKeys:
        - { fields: [service_id], reference: { resource: calendar, fields: [service_id] } }

  - name: fare_leg_rules
    path: fare_leg_rules.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: leg_group_id, type: string }
        - { name: fare_product_id, <<: *required }
        - { name: from_area_id, type: string }
        - { name: to_area_id, type: string }
      foreignKeys:
        - { fields: [fare_product_id], reference: { resource: fare_products, fields: [fare_product_id] } }
        - { fields: [from_area_id], reference: { resource: areas, fields: [area_id] } }
        - { fields: [to_area_id], reference: { resource: areas, fields: [area_id] } }

  - name: fare_media
    path: fare_media.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: fare_media_id, type: string }
        - { name: fare_media_name, type: string }
        - { name: fare_media_type, type: integer, categories: [0, 1, 2, 3, 4] }
      primaryKey: [fare_media_id]

  - name: fare_products
    path: fare_products.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: fare_product_id, <<: *required }
        - { name: fare_media_id, type: string }
        - { name: fare_product_name, type: string }
        - { name: amount, type: number }
        - { name: currency, type: string, constraints: { pattern: "[A-Z]{3}" } }
        - { name: rider_category_id, type: string }
      foreignKeys:
        - { fields: [fare_media_id], reference: { resource: fare_media, fields: [fare_media_id] } }
        - { fields: [rider_category_id], reference: { resource: rider_categories, fields: [rider_category_id] } }

  - name: feed_info
    path: feed_info.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: feed_publisher_name, <<: *required }
        - { name: feed_publisher_url, <<: *url }
        - { name: feed_lang, <<: *required }
        - { name: feed_version, type: string }
        - { name: feed_start_date, <<: *date }
        - { name: feed_end_date, <<: *date }
        - { name: feed_contact_email, type: string, format: email }
        - { name: feed_contact_url, <<: *url }

  - name: rider_categories
    path: rider_categories.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: rider_category_id, type: string }
        - { name: rider_category_name, <<: *required }
        - { name: is_default_fare_category, type: integer, categories: [0, 1] }
      primaryKey: [rider_category_id]

  - name: routes
    path: routes.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: agency_id, type: string }
        - { name: route_id, type: string }
        - { name: route_short_name, type: string }
        - { name: route_long_name, type: string }
        - { name: route_type, type: integer, categories: [0, 1, 2, 3, 4, 5, 6, 7, 11, 12] }
        - { name: route_color, <<: *colour }
        - { name: route_text_color, <<: *colour }
      primaryKey: [route_id]
      foreignKeys:
        - { fields: [agency_id], reference: { resource: agency, fields: [agency_id] } }

  - name: shapes
    path: shapes.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: shape_id, type: string }
        - { name: shape_pt_lat, <<: *latitude }
        - { name: shape_pt_lon, <<: *longitude }
        - { name: shape_pt_sequence, <<: *sequence }
      primaryKey: [shape_id, shape_pt_sequence]

  - name: stop_areas
    path: stop_areas.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: area_id, type: string }
        - { name: stop_id, type: string }
      primaryKey: [area_id, stop_id]
      foreignKeys:
        - { fields: [area_id], reference: { resource: areas, fields: [area_id] } }
        - { fields: [stop_id], reference: { resource: stops, fields: [stop_id] } }

  - name: stop_times
    path: stop_times.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: trip_id, type: string }
        - { name: stop_sequence, <<: *sequence }
        - { name: stop_id, <<: *required }
        - { name: arrival_time, <<: *clock }
        - { name: departure_time, <<: *clock }
      primaryKey: [trip_id, stop_sequence]
      foreignKeys:
        - { fields: [trip_id], reference: { resource: trips, fields: [trip_id] } }
        - { fields: [stop_id], reference: { resource: stops, fields: [stop_id] } }

  - name: stops
    path: stops.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: zone_id, type: string }
        - { name: stop_id, type: string }
        - { name: stop_code, type: string }
        - { name: stop_name, <<: *required }
        - { name: stop_lat, <<: *latitude }
        - { name: stop_lon, <<: *longitude }
        - { name: location_type, type: integer, categories: [0, 1, 2, 3, 4] }
      primaryKey: [stop_id]

  - name: trips
    path: trips.txt
    schema:
      fieldsMatch: subset
      fields:
        - { name: route_id, <<: *required }
        - { name: service_id, <<: *required }
        - { name: trip_id, type: string }
        - { name: trip_headsign, type: string }
        - { name: shape_id, type: string }
      primaryKey: [trip_id]
      foreignKeys:
        - { fields: [route_id], reference: { resource: routes, fields: [route_id] } }
        - { fields: [service_id], reference: { resource: calendar, fields: [service_id] } }
        - { fields: [shape_id], reference: { resource: shapes, fields: [shape_id] } }
